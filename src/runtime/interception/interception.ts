import { OWN_ADVICE, type Chain } from '../../beans/interception.js';
import type { MemberName } from '../../metadata/declarations.js';
import type { Callable, Member } from '../../metadata/elements.js';
import type { Managed } from '../creation/managed.js';
import type { Target } from '../proxies/forwarder.js';
import { Invocation, type CallSite, type Link } from './invocation.js';

/** The methods of a decorated instance as they were before interception, for its innermost delegate. */
const uninterceptedMethods = new WeakMap<Managed, Target>();

function linksOf(record: Managed, { advice }: Chain): Link[] {
  return advice.map(({ interceptor, method }) => {
    const owner = interceptor === OWN_ADVICE ? record.instance : record.interceptors[interceptor];
    return method ? (method.read(owner) as Callable).bind(owner) : (owner as Link);
  });
}

/** Runs the interceptors of the constructor or of a lifecycle step. */
export function runChain(
  record: Managed,
  chain: Chain,
  method: MemberName,
  args: unknown[],
  last: CallSite['last'],
): unknown {
  const site = { record, method, async: false, bindings: chain.bindings, links: linksOf(record, chain), last };
  return new Invocation(site, args, 0, undefined).proceed();
}

export function wrapMethod(record: Managed, member: Member, chain: Chain, last: CallSite['last']): Callable {
  const { name, async } = member;
  const site = { record, method: name, async, bindings: chain.bindings, links: linksOf(record, chain), last };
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
export function interceptMethods(record: Managed): void {
  const { bean } = record.binding;
  if (!bean.interception) return;
  const instance = record.instance as Target;
  const originals = Object.create(null) as Target;
  for (const [member, chain] of bean.interception.methods) {
    const original = instance[member.name] as Callable;
    const value = wrapMethod(record, member, chain, (args) => original.apply(instance, args));
    if (!Reflect.defineProperty(instance, member.name, { value, writable: true, configurable: true })) {
      throw new TypeError(
        `${bean.describeMember(member)} cannot be intercepted, because its instance is frozen or sealed.`,
      );
    }
    if (bean.decorators.length > 0) originals[member.name] = original.bind(instance);
  }
  if (bean.decorators.length > 0) uninterceptedMethods.set(record, originals);
}

export function uninterceptedMethodsOf(record: Managed): Target | undefined {
  return uninterceptedMethods.get(record);
}
