import { Any, type Bean, type BeanManager, Default, type InjectionPoint, type Type } from 'sinter';
import { AfterBeanDiscovery, type Observe } from 'sinter/spi';
import { TESTING } from './replacements.js';

/** After `defaults()` and `logging()`, which must judge the whole application. */
const LAST = 2_000_000;

const ALWAYS_KEPT: readonly Bean['kind'][] = ['built-in', 'extension', 'value', 'interceptor', 'decorator'];

/** Vetoes every bean that the roots cannot reach. */
export function keepOnly(on: Observe, roots: readonly Type[]): void {
  const reason = `not needed by ${roots.map(({ name }) => name).join(', ')}`;
  on(
    AfterBeanDiscovery,
    (event, manager) => {
      for (const root of roots.filter((type) => manager.getBeans(type, Any).length === 0)) {
        event.addProblem(`only(${root.name}) matches no bean. Add one to the Bootstrap that the TestBed was given.`);
      }
      const needed = reachable(roots, manager);
      const unneeded = manager.beans.filter((bean) => !needed.has(bean));
      const producersFirst = unneeded.sort((a, b) => Number(!a.declaringBean) - Number(!b.declaringBean));
      for (const bean of producersFirst) event.veto(bean, reason);
    },
    { priority: LAST },
  );
}

function reachable(roots: readonly Type[], manager: BeanManager): Set<Bean> {
  const needed = new Set([
    ...roots.flatMap((type) => manager.getBeans(type, Any)),
    ...manager.deployment.beans.filter(({ kind, source }) => ALWAYS_KEPT.includes(kind) || source === TESTING),
  ]);
  const { observers } = manager;
  // A Set's iterator also visits what is added on the way.
  for (const bean of needed) {
    if (bean.declaringBean) needed.add(bean.declaringBean);
    const holders = [bean, ...observers.filter(({ declaringBean }) => declaringBean === bean)];
    for (const point of holders.flatMap(({ injectionPoints }) => injectionPoints)) {
      for (const candidate of candidates(point, manager)) needed.add(candidate);
    }
  }
  return needed;
}

function candidates({ kind, type, qualifiers, delegate }: InjectionPoint, manager: BeanManager): readonly Bean[] {
  if (delegate || kind === 'emitter' || kind === 'assisted') return [];
  // An Instance drops Default as soon as a qualifier is selected on it.
  const open = kind === 'instance' && qualifiers.every((qualifier) => qualifier.type === Default);
  return manager.getBeans(type, ...(open ? [Any] : qualifiers));
}
