import { OWN_ADVICE, type Chain } from '../../beans/recipe.js';
import type { MemberName } from '../../metadata/declarations.js';
import type { Callable, Member } from '../../metadata/elements.js';
import { findInstalledGetter } from '../../metadata/methods.js';
import type { Lifetime } from '../lifetimes/lifetime.js';
import type { Target } from './forwarder.js';
import { warnOfFunctionFields } from './function-fields.js';
import { Invocation, type CallSite, type Link } from './invocation.js';
import { mimic } from './mimic.js';

/** The method behind a wrapper, where a decorator or the container itself may need it. */
const unintercepted = new WeakMap<object, CallSite['last']>();

function linksOf(lifetime: Lifetime, { advice }: Chain): Link[] {
  return advice.map(({ interceptor, method }) => {
    const owner = interceptor === OWN_ADVICE ? lifetime.instance : lifetime.interceptors[interceptor];
    return method ? (method.read(owner) as Callable).bind(owner) : (owner as Link);
  });
}

/** Runs the interceptors of the constructor or of a lifecycle step. */
export function runChain(
  lifetime: Lifetime,
  chain: Chain,
  method: MemberName,
  args: unknown[],
  last: CallSite['last'],
): unknown {
  const site = { lifetime, method, async: false, bindings: chain.bindings, links: linksOf(lifetime, chain), last };
  return new Invocation(site, args, 0, undefined).proceed();
}

export function wrapMethod(lifetime: Lifetime, member: Member, chain: Chain, last: CallSite['last']): Callable {
  const { name, async } = member;
  const site = { lifetime, method: name, async, bindings: chain.bindings, links: linksOf(lifetime, chain), last };
  const first = site.links[0]!;
  if (!async) return (...args) => first(new Invocation(site, args, 1, undefined));
  // The callers of an async method expect a promise, whatever an interceptor throws or returns.
  return (...args) => {
    try {
      const result = first(new Invocation(site, args, 1, undefined));
      return result instanceof Promise ? result : Promise.resolve(result);
    } catch (error) {
      return Promise.reject(error as Error);
    }
  };
}

/** A method of the prototype is looked up for each call, so that a spy put there later is seen. */
function callerOf(instance: Target, name: MemberName, original: Callable): CallSite['last'] {
  const prototype = Object.getPrototypeOf(instance) as Target;
  if (Object.hasOwn(instance, name) || findInstalledGetter(prototype, name))
    return (args) => original.apply(instance, args);
  return (args) => (prototype[name] as Callable).apply(instance, args);
}

/** Shadows the intercepted methods on the instance itself, so that its calls on `this` are intercepted too. */
export function interceptMethods(lifetime: Lifetime): void {
  const { bean, interception, decorators, destructible } = lifetime.bean;
  const instance = lifetime.instance as Target;
  if (interception?.coversClass) warnOfFunctionFields(lifetime.bean, instance);
  for (const [member, chain] of interception?.methods ?? []) {
    const original = instance[member.name] as Callable;
    const last = callerOf(instance, member.name, original);
    const value = mimic(wrapMethod(lifetime, member, chain, last), original);
    if (!Reflect.defineProperty(instance, member.name, { value, writable: true, configurable: true })) {
      throw new TypeError(
        `${bean.describeMember(member)} cannot be intercepted, because its instance is frozen or sealed, or has the method as a property that is not configurable.`,
      );
    }
    if (decorators.length > 0 || destructible || member.annotations.length > 0) unintercepted.set(value, last);
  }
}

/** Calls a method past its interceptors, as the container calls callbacks and `close()`. */
export function callUnintercepted(method: Callable, instance: unknown, args: unknown[] = []): unknown {
  const last = unintercepted.get(method);
  return last ? last(args) : method.apply(instance, args);
}
