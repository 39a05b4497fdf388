import type { MemberName } from './declarations.js';
import type { Callable } from './elements.js';

/** For each getter that was looked at: the method that an autobind decorator hid behind it, if any. */
const behindGetters = new WeakMap<object, Callable | undefined>();

function findDescriptor(holder: object | null, name: MemberName): { value?: unknown; get?: Callable } | undefined {
  for (; holder; holder = Object.getPrototypeOf(holder) as object | null) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, name);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** The language names a getter "get x" if it was written as one. Any other was put there by a decorator or a compiler. */
export function findInstalledGetter(holder: object, name: MemberName): Callable | undefined {
  const getter = findDescriptor(holder, name)?.get;
  return getter?.name.startsWith('get ') ? undefined : getter;
}

/** Runs only a getter that calls `bind`, and on a scratch object, since it may keep its result there. */
function tryBinding(holder: object, name: MemberName, getter: Callable): Callable | undefined {
  if (!/\bbind\b/.test(String(getter))) return undefined;
  const scratch = Object.create(holder) as object;
  try {
    const bound = getter.call(scratch);
    if (typeof bound !== 'function' || !bound.name.startsWith('bound ')) return undefined;
    return bound.name === `bound ${String(name)}` || Object.hasOwn(scratch, name) ? (bound as Callable) : undefined;
  } catch {
    // It needs a real instance, so it is a real accessor.
    return undefined;
  }
}

/** The method of this name, to judge its name, length and kind by. An autobound one is not fit to be called. */
export function findMethod(holder: object, name: MemberName): Callable | undefined {
  const descriptor = findDescriptor(holder, name);
  if (!descriptor) return undefined;
  const { value, get } = descriptor;
  if (!get) return typeof value === 'function' ? (value as Callable) : undefined;
  if (!behindGetters.has(get))
    behindGetters.set(get, findInstalledGetter(holder, name) && tryBinding(holder, name, get));
  return behindGetters.get(get);
}

/** A static field may hold a function too, but unlike a method it is enumerable. */
export function findStaticMethod(owner: object, name: MemberName): Callable | undefined {
  return Object.prototype.propertyIsEnumerable.call(owner, name) ? undefined : findMethod(owner, name);
}
