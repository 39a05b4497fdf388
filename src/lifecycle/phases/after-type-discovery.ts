import { outlineClassBean } from '../../beans/class-bean.js';
import type { AnnotatedType } from '../../metadata/annotated.js';
import { requireClass } from '../../metadata/arguments.js';
import type { Class } from '../../metadata/types.js';
import { after, type Later } from '../../runtime/later.js';
import type { AnnotatedTypeConfigurator } from '../../spi/configurators.js';
import { AfterTypeDiscovery } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import { isVetoed } from '../candidates.js';
import { listOf } from '../enablement.js';
import { addAnnotatedType, guarded } from '../events/boot-event.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { rerank } from '../rerank.js';
import { ENABLEMENT_LISTS, type EnablementList } from '../settings.js';

type Lists = Record<EnablementList, Class[]>;

class AfterTypeDiscoveryEvent extends guarded(AfterTypeDiscovery) {
  readonly alternatives: Class[];
  readonly interceptors: Class[];
  readonly decorators: Class[];

  constructor(call: ObserverCall, lists: Lists) {
    super(call);
    this.alternatives = this.#lend(lists, 'alternatives');
    this.interceptors = this.#lend(lists, 'interceptors');
    this.decorators = this.#lend(lists, 'decorators');
  }

  addAnnotatedType<T>(type: Class<T> | AnnotatedType<T>, id?: string): AnnotatedTypeConfigurator<T> {
    return addAnnotatedType(this.call, type, id);
  }

  /** A copy of the list that can be changed until the observer returns, and then takes the list's place. */
  #lend(lists: Lists, name: EnablementList): Class[] {
    const call = this.call;
    const copy = [...lists[name]];
    call.onReturn(() => {
      const before = lists[name];
      lists[name] = copy.map((type) => requireClass(type, `The list "${name}"`));
      for (const type of new Set([...before, ...copy])) {
        if (before.indexOf(type) === copy.indexOf(type)) continue;
        const reason = copy.includes(type) ? `entry ${copy.indexOf(type) + 1} of the ${name}` : `taken off the ${name}`;
        call.record(type, 'changed', call.boot.registry.names.of(type), reason);
        call.boot.enablement.edited[name].add(type);
      }
    });
    return new Proxy(copy, {
      set: (target, key, value) => (call.assertOpen(), Reflect.set(target, key, value)),
      deleteProperty: (target, key) => (call.assertOpen(), Reflect.deleteProperty(target, key)),
    });
  }
}

export function afterTypeDiscovery(boot: Boot): Later<void> {
  if (!boot.dispatcher.isObserved(AfterTypeDiscovery)) return;
  const prioritized = boot.candidates.types
    .filter((candidate) => !isVetoed(candidate))
    .map(({ type }) => outlineClassBean(boot.registry, type, undefined))
    .filter((bean) => bean.priority !== undefined && (bean.alternative || !bean.injectable))
    .sort((a, b) => a.priority! - b.priority!);
  const prioritiesOf = (name: EnablementList): Map<Class, number> =>
    new Map(prioritized.filter((bean) => listOf(bean) === name).map((bean) => [bean.beanClass, bean.priority!]));

  const lists = Object.fromEntries(ENABLEMENT_LISTS.map((name) => [name, [...prioritiesOf(name).keys()]])) as Lists;
  const fired = boot.dispatcher.fire(AfterTypeDiscovery, {
    create: (call) => new AfterTypeDiscoveryEvent(call, lists),
  });
  return after(fired, () => {
    for (const name of ENABLEMENT_LISTS) {
      const priorities = prioritiesOf(name);
      for (const [type, rank] of rerank(priorities, lists[name])) {
        if (rank !== priorities.get(type)) boot.enablement.ranks.set(type, rank);
      }
    }
  });
}
