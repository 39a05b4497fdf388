// Tells when `annotate` is given again what it was given before, as happens when a watcher runs a file anew.
import type { Annotation } from './annotation.js';
import { Dependency } from './dependency.js';
import { dereference, Forward, isObject, Token } from './types.js';

const MAX_DEPTH = 8;

function isData(value: object): boolean {
  return Array.isArray(value) || value instanceof Dependency || Object.getPrototypeOf(value) === Object.prototype;
}

function resolved(value: unknown): unknown {
  try {
    return dereference(value);
  } catch {
    // The class is not defined yet.
    return String((value as Forward).resolve);
  }
}

/** With `anew`, a function, class or token also equals its like from an earlier run of the file. */
function alike(left: unknown, right: unknown, anew: boolean, depth = 0): boolean {
  const [a, b] = [resolved(left), resolved(right)];
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || depth > MAX_DEPTH) return false;
  if (a instanceof Token || a instanceof RegExp)
    return anew && a.constructor === b.constructor && String(a) === String(b as Token);
  if (typeof a === 'function') {
    const sameText = typeof b === 'function' && a.name === b.name && String(a) === String(b);
    if (!sameText || !(anew || 'type' in a)) return false;
  } else if (!isData(a) || !isData(b)) return false;
  return Object.keys({ ...a, ...b }).every((key) => alike(Reflect.get(a, key), Reflect.get(b, key), anew, depth + 1));
}

/** Appends without doubling. A repeatable annotation keeps its place; any other takes over, as the last list counts. */
export function appendOnce(known: readonly Annotation[], added: readonly Annotation[]): readonly Annotation[] {
  if (known.length === 0) return added;
  const repeats = (among: readonly Annotation[], { type, value }: Annotation): boolean =>
    among.some((other) => other.type === type && alike(other.value, value, !type.traits.repeatable));
  return [
    ...known.filter((annotation) => annotation.type.traits.repeatable || !repeats(added, annotation)),
    ...added.filter((annotation) => !annotation.type.traits.repeatable || !repeats(known, annotation)),
  ];
}
