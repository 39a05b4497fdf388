import { Async } from './built-in-annotations.js';
import type { Member } from './elements.js';
import { Produces } from './member-annotations.js';

/** What is wrong with the use of `Async` on a member, and the fix. */
export function findAsyncMistake(member: Member): readonly [string, string] | undefined {
  if (member.parameters.some((parameter) => parameter.has(Async)))
    return ['has @Async on a parameter', 'move it to the method'];
  if (!member.has(Async)) return undefined;
  const { method } = member.shape;
  if (!method && !member.has(Produces))
    return ['bears @Async, but is not a method', 'check its name, and declare it as a method of the class'];
  return method && String(Reflect.get(method, Symbol.toStringTag)).endsWith('GeneratorFunction')
    ? ['bears @Async, but is a generator, which returns no promise', 'remove @Async']
    : undefined;
}
