import type { MemberName } from '../../metadata/declarations.js';
import type { Callable } from '../../metadata/elements.js';
import { findMethod, findStaticMethod } from '../../metadata/methods.js';
import type { EmitterGuard, Instances } from './emitter-guard.js';
import { isConstructor, membersOf, mimic } from './mimic.js';

export type Target = Record<MemberName, unknown>;

/** What a forwarder stands for. */
export interface Forwarding extends Instances {
  /** Answers `instanceof`, `constructor` and `then` without asking for the object. */
  readonly prototype: object;
  readonly callable: boolean;
  /** What logging shows. */
  readonly label: string;
  /** Sends some members to another object. Its presence also binds the functions that objects own. */
  readonly holderOf?: (key: MemberName) => Target;
  /** Sees each read, where the object may be a contextual stream or emitter. */
  readonly guard?: EmitterGuard | undefined;
}

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** Matches the source of a method that may fail with a proxy as `this`, compiled down or not. */
const NEEDS_REAL_THIS = /#|private|\bsuper\b|\[native code]/i;

function createShell({ callable, prototype, label }: Forwarding): object {
  // A bound function can be called with `new`, yet has no `prototype` that the proxy would have to report.
  const shell: object = callable ? function (): void {}.bind(undefined) : Array.isArray(prototype) ? [] : {};
  // Node's console looks past a proxy at its target, so logging reaches no trap. V8 checks each read against the
  // target's own members, so the label is inherited.
  return Object.setPrototypeOf(shell, { [INSPECT]: () => label }) as object;
}

/** A transparent proxy. Methods run with the real object as `this`, or `#private` members and `Map` would break. */
export function createForwarder(forwarding: Forwarding): object {
  const { prototype, active, holderOf, guard } = forwarding;
  const current = forwarding.current as () => Target;
  const existing = forwarding.existing as () => Target | undefined;
  const holder = holderOf ?? current;
  const declaredMethods = new Map<MemberName, Callable>();
  // The declared method that was read last.
  let lastKey: MemberName | undefined;
  let lastMethod: Callable | undefined;
  const otherMethods = new Map<MemberName, Callable>();
  const pins = new Map<MemberName, (method: Callable) => void>();
  /** The members that were overwritten through the proxy, with what must read back as itself: spies, mostly. */
  const overwritten = new Map<MemberName, WeakSet<object>>();

  function forwardMethod(key: MemberName, method: Callable, cache: Map<MemberName, Callable>): Callable {
    let pinned: Callable | undefined;
    const forward: Callable = (...args): unknown => {
      const self = holder(key);
      return pinned ? Reflect.apply(pinned, self, args) : (self[key] as Callable)(...args);
    };
    const latest = (): Callable => {
      const found = pinned ?? (holderOf?.(key) ?? existing())?.[key];
      return typeof found === 'function' ? (found as Callable) : method;
    };
    pins.set(key, (replaced) => (pinned = replaced));
    cache.set(key, mimic(forward, method, membersOf(latest)));
    return forward;
  }

  /** A method that was read before it is overwritten stays the old one, or a spy that calls it would call itself. */
  function beforeWriting(key: MemberName, value?: unknown): Target {
    const target = holder(key);
    const replaced = findMethod(target, key);
    if (!replaced) return target;
    pins.get(key)?.(target[key] as Callable);
    for (const cache of [pins, declaredMethods, otherMethods]) cache.delete(key);
    lastKey = undefined;
    const spies = overwritten.get(key) ?? new WeakSet();
    const declared = findMethod(Object.getPrototypeOf(target) as object, key) ?? replaced;
    // A spy may call the declared method with the proxy as `this`. If that would fail, it reads back wrapped.
    if (typeof value === 'function' && value !== declared && !NEEDS_REAL_THIS.test(String(declared))) spies.add(value);
    overwritten.set(key, spies);
    return target;
  }

  function read(key: MemberName): unknown {
    if (key === 'constructor') return prototype.constructor;
    if (key === 'then' && !holderOf && !('then' in prototype)) return undefined;
    if (key === Symbol.toStringTag && !active()) return undefined;
    if (key === INSPECT && !active()) return () => forwarding.label;
    const spies = overwritten.get(key);
    const spy = spies && (holderOf?.(key) ?? existing())?.[key];
    if (spies?.has(spy as object)) return spy;
    const declared = key in prototype ? findMethod(prototype, key) : undefined;
    if (declared && !isConstructor(declared))
      return otherMethods.get(key) ?? forwardMethod(key, declared, spies ? otherMethods : declaredMethods);
    const target = holder(key);
    const value = target[key];
    if (typeof value !== 'function' || !isMethod(target, key, value as Callable)) return value;
    return otherMethods.get(key) ?? forwardMethod(key, value as Callable, otherMethods);
  }

  /** A function in a field is data, and keeps its identity. */
  function isMethod(target: Target, key: MemberName, value: Callable): boolean {
    if (isConstructor(value)) return false;
    if (holderOf && Object.keys(value).length === 0) return true;
    if (!Object.hasOwn(target, key)) return findMethod(target, key) !== undefined;
    const hidesMethod = overwritten.has(key) && key in (Object.getPrototypeOf(target) ?? {});
    return hidesMethod || (typeof target === 'function' && findStaticMethod(target, key) !== undefined);
  }

  function get(_: unknown, key: MemberName): unknown {
    if (key === lastKey) return lastMethod;
    const method = declaredMethods.get(key);
    if (method === undefined) return read(key);
    lastKey = key;
    return (lastMethod = method);
  }

  const otherTraps: ProxyHandler<object> = {
    set: (_, key, value) => Reflect.set(beforeWriting(key, value), key, value),
    has: (_, key) => key in holder(key),
    // Jest and Vitest remove their spies when a file is done, which may be after the instance has gone.
    deleteProperty: (_, key) => (overwritten.has(key) && !active()) || Reflect.deleteProperty(beforeWriting(key), key),
    defineProperty: (_, key, descriptor) =>
      Reflect.defineProperty(beforeWriting(key, descriptor.value), key, descriptor),
    ownKeys: () => Reflect.ownKeys(current()),
    getPrototypeOf: () => prototype,
    apply: (_, self, args) => Reflect.apply(current() as unknown as Callable, self, args) as unknown,
    construct(_, args, subclass): object {
      const Class = current() as unknown as Callable;
      return Reflect.construct(Class, args, subclass === proxy ? Class : subclass) as object;
    },
    // Freezing the shell would forbid the proxy to report any member of the real object.
    preventExtensions: () => false,
    getOwnPropertyDescriptor(shell, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(holder(key), key);
      const fixed = Reflect.getOwnPropertyDescriptor(shell, key)?.configurable === false;
      // A proxy may call a property fixed only if it is so on the shell, as an array's length is.
      return descriptor && (fixed ? { ...descriptor, writable: true } : { ...descriptor, configurable: true });
    },
  };
  // V8 searches the handler for its trap at each read, and finds it soonest if it is the only own member.
  const handler = Object.create(otherTraps) as ProxyHandler<object>;
  handler.get = guard ? (shell, key): unknown => guard.get(proxy, key, () => get(shell, key)) : get;
  const proxy: object = new Proxy(createShell(forwarding), handler);
  return proxy;
}
