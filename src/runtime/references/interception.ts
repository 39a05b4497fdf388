import { OWN_ADVICE, type Chain } from '../../beans/recipe.js';
import type { MemberName } from '../../metadata/declarations.js';
import type { Callable, Member } from '../../metadata/elements.js';
import type { Lifetime } from '../lifetimes/lifetime.js';
import type { Target } from './forwarder.js';
import { Invocation, type CallSite, type Link } from './invocation.js';

/** The methods of a decorated instance as they were before interception, for its innermost delegate. */
const uninterceptedMethods = new WeakMap<Lifetime, Target>();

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

/** Shadows the intercepted methods on the instance itself, so that its calls on `this` are intercepted too. */
export function interceptMethods(lifetime: Lifetime): void {
  const { bean } = lifetime;
  if (!bean.interception) return;
  const instance = lifetime.instance as Target;
  const originals = Object.create(null) as Target;
  for (const [member, chain] of bean.interception.methods) {
    const original = instance[member.name] as Callable;
    const value = wrapMethod(lifetime, member, chain, (args) => original.apply(instance, args));
    if (!Reflect.defineProperty(instance, member.name, { value, writable: true, configurable: true })) {
      throw new TypeError(
        `${bean.bean.describeMember(member)} cannot be intercepted, because its instance is frozen or sealed.`,
      );
    }
    if (bean.decorators.length > 0) originals[member.name] = original.bind(instance);
  }
  if (bean.decorators.length > 0) uninterceptedMethods.set(lifetime, originals);
}

export function uninterceptedMethodsOf(lifetime: Lifetime): Target | undefined {
  return uninterceptedMethods.get(lifetime);
}
