import { Any, Default, Named, type Annotation } from 'sinter';
import { describeAnnotation, sameAnnotation, type Deployment } from 'sinter/spi';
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

/** One form for `@Named("main")`, `Named(main)` and `Named=main`, since a shell takes quotes and parentheses amiss. */
function plain(written: string): string {
  const [, name, assigned, called] = /^@?([^=(]*)(?:=(.*)|\((.*)\))?$/s.exec(written) ?? [undefined, written];
  const value = (assigned ?? called ?? '').replaceAll(/["']|(?<=[{[,:]) | (?=[}\]])/g, '');
  return value === '' ? name! : `${name}=${value}`;
}

/** Every qualifier that a bean has, or that an injection point asks for. */
function qualifiersOf({ beans, observers }: Deployment): Annotation[] {
  const points = [...beans, ...observers].flatMap(({ injectionPoints }) => injectionPoints);
  return [Any(), Default(), ...[...beans, ...points].flatMap(({ qualifiers }) => qualifiers)];
}

function readQualifier(known: readonly Annotation[], written: string): Annotation[] {
  const wanted = plain(written);
  const found: Annotation[] = [];
  for (const qualifier of known) {
    if (plain(describeAnnotation(qualifier)) !== wanted) continue;
    if (!found.some((other) => sameAnnotation(other, qualifier))) found.push(qualifier);
  }
  if (found.length > 0) return found;
  if (wanted.startsWith('Named=')) return [Named(wanted.slice('Named='.length))];
  const names = [...new Set(known.map(describeAnnotation))].filter((name) => !name.startsWith('@Named(')).sort();
  throw new UsageError(`The application mentions no qualifier "${written}". It has: ${names.join(', ')}`);
}

/** Each list of qualifiers that the words can mean. There are several if different qualifiers share a name. */
function readQualifiers(deployment: Deployment, written: readonly string[]): Annotation[][] {
  const known = qualifiersOf(deployment);
  let readings: Annotation[][] = [[]];
  for (const word of written) {
    const meanings = readQualifier(known, word);
    const [first] = meanings as [Annotation];
    if (readings[0]!.some((earlier) => sameAnnotation(earlier, first)))
      throw new UsageError(`${describeAnnotation(first)} is given twice.`);
    readings = readings.flatMap((earlier) => meanings.map((meaning) => [...earlier, meaning]));
  }
  return readings;
}

export const explain: Command = {
  operands: ['<Type>'],
  rest: '[<qualifier> ...]',
  options: [],
  async run({ operands: [name = '', ...written], inspect }) {
    const deployment = await inspect();
    const types = deployment.types.filter((type) => type.name === name);
    if (types.length === 0) {
      throw unknownType(
        name,
        deployment.types.map((type) => type.name).filter((known) => typeof known === 'string' && known !== ''),
      );
    }
    const readings = readQualifiers(deployment, written);
    const explanations = types.flatMap((type) => readings.map((qualifiers) => deployment.explain(type, ...qualifiers)));
    if (readings.length > 1) explanations.unshift('Different qualifiers share a name, so there is an answer for each.');
    if (types.length > 1) explanations.unshift(`${types.length} different types are called ${name}.`);
    return explanations.join('\n\n');
  },
};
