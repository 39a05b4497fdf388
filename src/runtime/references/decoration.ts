import type { LinkedBean } from '../../beans/linked-bean.js';
import type { MemberName } from '../../metadata/declarations.js';
import type { Callable, Member } from '../../metadata/elements.js';
import { isObject } from '../../metadata/types.js';
import type { Lifetime } from '../lifetimes/lifetime.js';
import { after, inSequence, type Later } from '../later.js';
import { createForwarder, type Target } from './forwarder.js';
import { uninterceptedMethodsOf, wrapMethod } from './interception.js';

/** `inner`, with the members that `keys` names taken from `front`. */
function overlay(lifetime: Lifetime, inner: Target, front: Target, keys: readonly MemberName[]): Target {
  const taken = new Set(keys);
  return createForwarder({
    prototype: (Object.getPrototypeOf(inner) as object | null) ?? Object.prototype,
    callable: typeof inner === 'function',
    label: `[${lifetime.bean.bean.toString()}, decorated]`,
    current: () => inner,
    holderOf: (key) => (taken.has(key) ? front : inner),
  }) as Target;
}

/** What the decorator defines itself. What it shares with the bean through a base class passes through. */
function decoratingKeys({ recipe }: LinkedBean, decorator: Target, inner: Target): MemberName[] {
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
  return keys.filter((key) => key !== 'constructor' && !managed.some(({ name }) => name === key));
}

/** Callers must meet the interceptors before the decorators, so the outermost layer has chains of its own. */
function interceptOutside(lifetime: Lifetime, decorated: Target): Target {
  const methods = lifetime.bean.interception?.methods;
  if (!methods?.size) return decorated;
  const front = Object.create(null) as Target;
  for (const [member, chain] of methods) {
    front[member.name] = wrapMethod(lifetime, member, chain, (args) => (decorated[member.name] as Callable)(...args));
  }
  return overlay(lifetime, decorated, front, Reflect.ownKeys(front));
}

/** Creates the decorators of an instance from the inside out, and makes the result the lifetime's value. */
export function decorate(
  lifetime: Lifetime,
  create: (decorator: LinkedBean, delegate: unknown) => Later<Lifetime>,
): Later<void> {
  if (!isObject(lifetime.instance)) return;
  let delegate = lifetime.instance as Target;
  const unintercepted = uninterceptedMethodsOf(lifetime);
  if (unintercepted) delegate = overlay(lifetime, delegate, unintercepted, Reflect.ownKeys(unintercepted));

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
