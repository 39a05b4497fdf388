// Another library's class decorator may put a wrapper in the place of its class: a subclass, a function or a proxy.
// Standard decorators move their metadata to the wrapper. Under legacy ones, it has to be traced back.
import { Specializes, Vetoed } from './built-in-annotations.js';
import { declarationsOf, ownMetadata, sharersOf, type Declarations } from './declarations.js';
import { lineageOf, parentOf, type Class } from './types.js';
import { unicodePattern } from '../platform/patterns.js';

const words = /* @__PURE__ */ unicodePattern('[\\p{L}\\d_$]+', 'g');

/** A subclass may be named like its parent because it was imported under another name. These are the signs of that. */
function looksWritten(own: Declarations, inner: Declarations | undefined): boolean {
  return (
    own.parameters.length > 0 ||
    own.annotations.some(({ type }) => type === Specializes) ||
    (inner?.annotations.some(({ type }) => type === Vetoed) ?? false)
  );
}

/** Nothing tells that a subclass came from a decorator, except that it has no name of its own and names no parent. */
function isWrappingSubclass(type: Class, parent: Class): boolean {
  const { name } = type;
  // A minifier gives the same short name to many classes.
  if ((name !== '' && (name !== parent.name || name.length < 3)) || type.length > 0) return false;
  const [own, inner] = [declarationsOf(type), declarationsOf(parent)];
  if (own && (!own.legacy || own.members.length > 0 || (name !== '' && looksWritten(own, inner)))) return false;
  const [head] = Function.prototype.toString.call(type).split('{', 1);
  return (
    (inner?.legacy ?? originalOf(parent) !== undefined) && !head!.match(words())?.some((word) => word === parent.name)
  );
}

/** The class that `type` was put in the place of, if it is a wrapper. */
export function originalOf(type: Class, parent: Class | null = parentOf(type) ?? null): Class | undefined {
  const sharers = sharersOf(type);
  const shared = sharers?.[(sharers.includes(type) ? sharers.indexOf(type) : sharers.length) - 1];
  const original = shared ?? (parent && isWrappingSubclass(type, parent) ? parent : undefined);
  return original && !ownMetadata(type) ? original : undefined;
}

/** Under standard decorators: if `type` is a wrapper of another name, the class that has the parent in the source. */
export function writtenClassOf(type: Class, name = declarationsOf(type)?.name): Class | undefined {
  if (!name || name === type.name) return undefined;
  const written = lineageOf(type).findLast((inner) => inner.name === name);
  return written ?? (Function.prototype.toString.call(type).startsWith('class') ? undefined : type);
}

/** The class that was written after `extends`. */
export function superclassOf(type: Class): Class | undefined {
  const original = originalOf(type);
  return original ? superclassOf(original) : parentOf(writtenClassOf(type) ?? type);
}
