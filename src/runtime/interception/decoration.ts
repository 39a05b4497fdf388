import type { BeanDefinition } from '../../beans/bean-definition.js';
import type { MemberName } from '../../metadata/declarations.js';
import type { Callable } from '../../metadata/elements.js';
import { isObject } from '../../metadata/types.js';
import type { Demand, Managed } from '../creation/managed.js';
import { after, inSequence, type Later } from '../later.js';
import { createForwarder, type Target } from '../proxies/forwarder.js';
import { uninterceptedMethodsOf, wrapMethod } from './interception.js';

/** `inner`, with the members that `keys` names taken from `front`. */
function overlay(record: Managed, inner: Target, front: Target, keys: readonly MemberName[]): Target {
  const taken = new Set(keys);
  return createForwarder({
    prototype: (Object.getPrototypeOf(inner) as object | null) ?? Object.prototype,
    callable: typeof inner === 'function',
    label: `[${record.binding.bean.toString()}, decorated]`,
    current: () => inner,
    holderOf: (key) => (taken.has(key) ? front : inner),
  }) as Target;
}

/** What the decorator defines itself. What it shares with the bean through a base class passes through. */
function decoratingKeys({ recipe }: BeanDefinition, decorator: Target, inner: Target): MemberName[] {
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
function interceptOutside(record: Managed, decorated: Target): Target {
  const methods = record.binding.bean.interception?.methods;
  if (!methods?.size) return decorated;
  const front = Object.create(null) as Target;
  for (const [member, chain] of methods) {
    front[member.name] = wrapMethod(record, member, chain, (args) => (decorated[member.name] as Callable)(...args));
  }
  return overlay(record, decorated, front, Reflect.ownKeys(front));
}

/** Creates the decorators of an instance from the inside out, and makes the result the record's value. */
export function decorate(record: Managed, { async }: Demand): Later<void> {
  const { bean, runtime } = record.binding;
  if (!isObject(record.instance)) return;
  let delegate = record.instance as Target;
  const unintercepted = uninterceptedMethodsOf(record);
  if (unintercepted) delegate = overlay(record, delegate, unintercepted, Reflect.ownKeys(unintercepted));

  const wrapped = inSequence(bean.decorators.toReversed(), (decorator) => {
    const created = runtime.creator.acquire(
      runtime.bindingOf(decorator),
      { async, askedBy: record, delegate },
      record,
      record.point,
    );
    return after(created, ({ instance }) => {
      delegate = overlay(record, delegate, instance as Target, decoratingKeys(decorator, instance as Target, delegate));
    });
  });
  return after(wrapped, () => void (record.value = interceptOutside(record, delegate)));
}
