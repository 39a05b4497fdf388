import type { MemberName } from '../../metadata/declarations.js';
import type { Callable } from '../../metadata/elements.js';
import { findMethod } from '../../metadata/type-model.js';
import type { EmitterGuard } from './emitter-guard.js';

export type Target = Record<MemberName, unknown>;

/** What a forwarder stands for. */
export interface Forwarding {
  /** Answers `instanceof`, `constructor` and `then` without asking for the object. */
  readonly prototype: object;
  readonly callable: boolean;
  /** What logging shows. */
  readonly label: string;
  readonly current: () => Target;
  /** Sends some members to another object. Its presence also binds the functions that objects own. */
  readonly holderOf?: (key: MemberName) => Target;
  /** Sees each read, where the object may be a contextual stream or emitter. */
  readonly guard?: EmitterGuard;
}

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** Whether a wrapper can stand for the function: not for a class, or one with members of its own. */
function isBare(value: object): boolean {
  return Object.keys(value).length === 0 && Reflect.getOwnPropertyDescriptor(value, 'prototype')?.writable !== false;
}

function createShell({ callable, prototype, label }: Forwarding): object {
  const shell: object = callable ? (): void => {} : Array.isArray(prototype) ? [] : {};
  // Node's console looks past a proxy at its target, so logging reaches no trap.
  return Object.defineProperty(shell, INSPECT, { value: () => label, configurable: true });
}

/** A transparent proxy. Methods run with the real object as `this`, or `#private` members and `Map` would break. */
export function createForwarder(forwarding: Forwarding): object {
  const { prototype, current, holderOf, guard } = forwarding;
  const declaredMethods = new Map<MemberName, Callable>();
  const otherMethods = new Map<MemberName, Callable>();
  const pins = new Map<MemberName, (method: Callable) => void>();

  function forwardMethod(key: MemberName, cache: Map<MemberName, Callable>): Callable {
    let pinned: Callable | undefined;
    const method: Callable = (...args): unknown => {
      const holder = holderOf ? holderOf(key) : current();
      return pinned ? Reflect.apply(pinned, holder, args) : (holder[key] as Callable)(...args);
    };
    pins.set(key, (replaced) => (pinned = replaced));
    cache.set(key, method);
    return method;
  }

  /** A method that was read before it is overwritten stays the old one, or a spy that calls it would call itself. */
  function beforeWriting(holder: Target, key: MemberName): Target {
    const pin = pins.get(key);
    if (!pin) return holder;
    pin(holder[key] as Callable);
    for (const cache of [pins, declaredMethods, otherMethods]) cache.delete(key);
    return holder;
  }

  function read(key: MemberName): unknown {
    if (key === 'constructor') return prototype.constructor;
    if (key === 'then' && !holderOf && !('then' in prototype)) return undefined;
    if (key in prototype && findMethod(prototype, key)) return forwardMethod(key, declaredMethods);
    const holder = holderOf ? holderOf(key) : current();
    const value = holder[key];
    if (typeof value !== 'function') return value;
    // A function in a field is data, and keeps its identity.
    const isMethod =
      (holderOf !== undefined && isBare(value)) ||
      (!Object.hasOwn(holder, key) && findMethod(holder, key) !== undefined);
    return isMethod ? (otherMethods.get(key) ?? forwardMethod(key, otherMethods)) : value;
  }

  const get = (_: unknown, key: MemberName): unknown => declaredMethods.get(key) ?? read(key);

  return new Proxy(createShell(forwarding), {
    get: guard ? (shell, key, proxy: object) => guard.get(proxy, key, () => get(shell, key)) : get,
    set: (_, key, value) => Reflect.set(beforeWriting(holderOf ? holderOf(key) : current(), key), key, value),
    has: (_, key) => key in (holderOf ? holderOf(key) : current()),
    deleteProperty: (_, key) => Reflect.deleteProperty(current(), key),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(beforeWriting(current(), key), key, descriptor),
    ownKeys: () => Reflect.ownKeys(current()),
    getPrototypeOf: () => prototype,
    apply: (_, self, args) => Reflect.apply(current() as unknown as Callable, self, args) as unknown,
    // Freezing the shell would forbid the proxy to report any member of the real object.
    preventExtensions: () => false,
    getOwnPropertyDescriptor(shell, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(current(), key);
      const fixed = Reflect.getOwnPropertyDescriptor(shell, key)?.configurable === false;
      // A proxy may call a property fixed only if it is so on the shell, as an array's length is.
      return descriptor && (fixed ? { ...descriptor, writable: true } : { ...descriptor, configurable: true });
    },
  });
}
