import type { LinkedBean } from '../../beans/linked-bean.js';
import type { Chain } from '../../beans/recipe.js';
import { helpersOf } from '../../beans/decorator-helpers.js';
import type { MemberName } from '../../metadata/declarations.js';
import type { Callable, Member } from '../../metadata/elements.js';
import { isClass, isObject } from '../../metadata/types.js';
import type { Lifetime } from '../lifetimes/lifetime.js';
import { after, inSequence, type Later } from '../later.js';
import { createForwarder, type Target } from './forwarder.js';
import { callUnintercepted, wrapMethod } from './interception.js';
import { mimic } from './mimic.js';

/** `inner`, with the members that `keys` names taken from `front`. */
function overlay(lifetime: Lifetime, inner: Target, front: Target, keys: readonly MemberName[]): Target {
  const taken = new Set(keys);
  return createForwarder({
    prototype: (Object.getPrototypeOf(inner) as object | null) ?? Object.prototype,
    callable: typeof inner === 'function',
    label: `[${lifetime.bean.bean.toString()}, decorated]`,
    active: () => true,
    current: () => inner,
    existing: () => inner,
    holderOf: (key) => (taken.has(key) ? front : inner),
  }) as Target;
}

/** What the decorator defines itself. What it shares with the bean through a base class passes through. */
function decoratingKeys({ recipe }: LinkedBean, decorator: Target, inner: Target): MemberName[] {
  const decorated = recipe.points.find(({ delegate }) => delegate)!.type;
  const managed =
    recipe.kind === 'class'
      ? [...recipe.fields, ...recipe.initializers, ...recipe.postConstruct, ...recipe.preDestroy]
      : [];
  const keys = Reflect.ownKeys(decorator).filter((key) => typeof decorator[key] === 'function' && key in inner);
  const isShared = (prototype: object): boolean =>
    prototype === Object.prototype || Object.prototype.isPrototypeOf.call(prototype, inner);
  for (let link = Reflect.getPrototypeOf(decorator); link && !isShared(link); link = Reflect.getPrototypeOf(link)) {
    keys.push(...Reflect.ownKeys(link));
  }
  const helpers = isClass(decorated) ? helpersOf(Reflect.getPrototypeOf(decorator)!, decorated) : [];
  return keys.filter(
    (key) => key !== 'constructor' && !helpers.includes(key) && !managed.some(({ name }) => name === key),
  );
}

/** `inner`, with `replace(...)` in place of each method that has interceptors. */
function replaceIntercepted(
  lifetime: Lifetime,
  inner: Target,
  replace: (member: Member, chain: Chain, method: Callable) => Callable,
): Target {
  const methods = lifetime.bean.interception?.methods;
  if (!methods?.size) return inner;
  const front = Object.create(null) as Target;
  for (const [member, chain] of methods) {
    const method = inner[member.name] as Callable;
    front[member.name] = mimic(replace(member, chain, method), method);
  }
  return overlay(lifetime, inner, front, Reflect.ownKeys(front));
}

/** What the innermost decorator delegates to. The call has passed the interceptors already. */
function withoutInterceptors(lifetime: Lifetime, instance: Target): Target {
  return replaceIntercepted(
    lifetime,
    instance,
    (_, __, method) =>
      (...args) =>
        callUnintercepted(method, instance, args),
  );
}

/** Callers must meet the interceptors before the decorators, so the outermost layer has chains of its own. */
function interceptOutside(lifetime: Lifetime, decorated: Target): Target {
  return replaceIntercepted(lifetime, decorated, (member, chain) =>
    wrapMethod(lifetime, member, chain, (args) => (decorated[member.name] as Callable)(...args)),
  );
}

/** Creates the decorators of an instance from the inside out, and makes the result the lifetime's value. */
export function decorate(
  lifetime: Lifetime,
  create: (decorator: LinkedBean, delegate: unknown) => Later<Lifetime>,
): Later<void> {
  if (!isObject(lifetime.instance)) return;
  let delegate = withoutInterceptors(lifetime, lifetime.instance as Target);

  const wrapped = inSequence(lifetime.bean.decorators.toReversed(), (decorator) =>
    after(create(decorator, delegate), ({ instance }) => {
      delegate = overlay(
        lifetime,
        delegate,
        instance as Target,
        decoratingKeys(decorator, instance as Target, delegate),
      );
    }),
  );
  return after(wrapped, () => void (lifetime.value = interceptOutside(lifetime, delegate)));
}

/** The object that the container calls a member on. A method passes through the decorators, as any caller's would. */
export function receiverOf(lifetime: Lifetime | undefined, member: Member): unknown {
  return member.isMethod && !member.shape.privateAccess ? lifetime?.value : lifetime?.instance;
}
