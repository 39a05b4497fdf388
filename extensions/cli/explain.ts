import type { Command } from './command.js';
import { UsageError } from './usage.js';

const MAX_SUGGESTIONS = 20;

function unknownType(wanted: string, known: readonly string[]): UsageError {
  const overlaps = (a: string, b: string): boolean => a.toLowerCase().includes(b.toLowerCase());
  const similar = known.filter((name) => overlaps(name, wanted) || overlaps(wanted, name));
  const names = [...new Set(similar.length > 0 ? similar : known)].sort();
  const listed = [...names.slice(0, MAX_SUGGESTIONS), ...(names.length > MAX_SUGGESTIONS ? ['...'] : [])].join(', ');
  return new UsageError(
    `The application mentions no type "${wanted}". ${similar.length > 0 ? 'Similar' : 'It has'}: ${listed}`,
  );
}

export const explain: Command = {
  operands: ['<Type>'],
  options: [],
  async run({ operands: [name = ''], inspect }) {
    const deployment = await inspect();
    const types = deployment.types.filter((type) => type.name === name);
    if (types.length === 0) {
      throw unknownType(
        name,
        deployment.types.map((type) => type.name).filter((known) => typeof known === 'string' && known !== ''),
      );
    }
    const explanations = types.map((type) => deployment.explain(type));
    if (types.length > 1) explanations.unshift(`${types.length} different types are called ${name}.`);
    return explanations.join('\n\n');
  },
};
