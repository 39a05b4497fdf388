import { platform } from '#platform';
import type { Locate, Place } from '../errors/place.js';
import type { MemberName } from '../metadata/declarations.js';
import { readType } from '../metadata/read-type.js';
import type { Class } from '../metadata/types.js';
import { originalOf, writtenClassOf } from '../metadata/wrappers.js';
import { PlainObject } from './plain-object.js';

/** Looks past the wrappers of other libraries' decorators. */
function asWritten(type: Class): Class {
  const original = originalOf(type);
  return original ? asWritten(original) : (writtenClassOf(type) ?? type);
}

export function placeOfFunction(written: Function): Place | undefined {
  return platform.locator?.declarationOf(written);
}

/** Where a class is declared, or its member of this name, which it may inherit. */
export function placeOfClass(type: Class, name?: MemberName): Place | undefined {
  if (type === PlainObject) return undefined;
  if (name === undefined || name === 'constructor') return placeOfFunction(asWritten(type));
  const model = readType(type);
  const isIt = (member: { name: MemberName }): boolean => member.name === name;
  const member = model.members.find(isIt) ?? model.methods.find(isIt);
  const owner = asWritten(member?.declaringClass ?? type);
  return platform.locator?.declarationOf(owner, { name: String(name), method: member?.shape.method });
}

/** Remembers where the running `callee` was called from. It takes microseconds, too long to spend on each bean. */
export function callOf(callee: Function): Locate | undefined {
  return platform.locator?.callOf(callee);
}

export function isInLibrary({ file }: Place): boolean {
  return /(?:^|[\\/])node_modules[\\/]/.test(file);
}
