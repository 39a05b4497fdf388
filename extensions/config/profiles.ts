import { MAX_DEPTH } from '../files/limits.js';

/** A condition on the active profiles. */
export interface ProfileTest {
  readonly holds: (active: readonly string[]) => boolean;
  /** The profiles that it mentions. */
  readonly names: readonly string[];
}

type Holds = ProfileTest['holds'];

const OPERATOR = /^[!&|,()]$/;

/** The profiles in `dev,eu`. */
export function splitProfiles(text: string): string[] {
  return text
    .split(',')
    .map((profile) => profile.trim())
    .filter((profile) => profile !== '');
}

/** Reads `dev`, `dev,test`, `!prod` or `prod & (eu | us)`. Gives `undefined` if the text is malformed. */
export function parseProfileTest(text: string): ProfileTest | undefined {
  const tokens: readonly string[] = text.match(/[!&|,()]|[^\s!&|,()]+/g) ?? [];
  let position = 0;
  let isMalformed = /[${}"'[\]]/.test(text);

  const take = (token: string): boolean => tokens[position] === token && ++position > 0;

  const operand = (depth: number): Holds => {
    if (depth < MAX_DEPTH && take('!')) {
      const inner = operand(depth + 1);
      return (active) => !inner(active);
    }
    if (depth < MAX_DEPTH && take('(')) {
      const inner = alternatives(depth + 1);
      if (!take(')')) isMalformed = true;
      return inner;
    }
    const name = tokens[position++];
    if (name === undefined || OPERATOR.test(name)) isMalformed = true;
    // As in Spring, `default` stands for having no profile.
    return (active) => active.includes(name!) || (name === 'default' && active.length === 0);
  };

  // As in Spring, & and | do not mix without brackets.
  const chain = (depth: number): Holds => {
    const operands = [operand(depth)];
    const operator = tokens[position] === '&' ? '&' : '|';
    while (take(operator)) operands.push(operand(depth));
    return (active) => operands[operator === '&' ? 'every' : 'some']((holds) => holds(active));
  };

  const alternatives = (depth: number): Holds => {
    const chains = [chain(depth)];
    while (take(',')) chains.push(chain(depth));
    return (active) => chains.some((holds) => holds(active));
  };

  const holds = alternatives(0);
  if (isMalformed || position < tokens.length) return undefined;
  return { holds, names: tokens.filter((token) => !OPERATOR.test(token)) };
}
