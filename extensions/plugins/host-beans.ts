import { AmbiguousResolutionError, annotation, type Bean, type BeanManager, Dependent, InjectionPoint } from 'sinter';
import {
  AfterBeanDiscovery,
  BeforeBeanDiscovery,
  defineExtension,
  type BeanConfigurator,
  type Extension,
} from 'sinter/spi';

/** The `source` of the beans that stand in for the host's. */
export const HOST = 'plugin host';

/** Each container has its own of these. */
const NOT_SHARED: readonly Bean['kind'][] = ['built-in', 'interceptor', 'decorator'];

/** On a stand-in: the extension that added the host's bean. */
const AddedBy = annotation<string>('AddedBy');

/** After other extensions have added their beans, and before `defaults()` decides which are missing. */
const AFTER_ADDITIONS = 100_000;

/** Gives a plugin's container a stand-in for each bean of the host. */
export function hostBeans(host: BeanManager): Extension {
  const shared = host.beans.filter((bean) => !NOT_SHARED.includes(bean.kind));
  return defineExtension(HOST, (on) => {
    on(BeforeBeanDiscovery, (event) => {
      // An extension of the host may have made a qualifier of a plain annotation.
      const types = new Set(shared.flatMap((bean) => bean.qualifiers.map(({ type }) => type)));
      for (const type of types) if (type.kind !== 'qualifier') event.addQualifier(type);
    });
    on(
      AfterBeanDiscovery,
      (event) => {
        const ranks = rankAlternatives(shared.filter(isAlternative), host);
        for (const bean of shared) {
          const standIn = event
            .addBean()
            .beanClass(bean.beanClass)
            .types(...bean.types)
            .qualifiers(...bean.qualifiers)
            .alternative(isAlternative(bean));
          const priority = ranks.get(bean) ?? bean.priority;
          if (priority !== undefined) standIn.priority(priority);
          if (bean.source !== undefined) standIn.add(AddedBy(bean.source));
          delegate(standIn, bean, host);
        }
      },
      { priority: 0 },
    );
    on(AfterBeanDiscovery, removeDoubles, { priority: AFTER_ADDITIONS });
  });
}

/** An extension that both containers have adds its beans to each, and the host's would make the plugin's ambiguous. */
function removeDoubles(event: AfterBeanDiscovery, manager: BeanManager): void {
  for (const standIn of manager.beans.filter((bean) => bean.has(AddedBy))) {
    const source = standIn.get(AddedBy)!.value;
    const isDouble = (own: Bean): boolean =>
      own.source === source && standIn.types.every((type) => own.types.includes(type));
    if (manager.getBeans(standIn.declaredType, ...standIn.qualifiers).some(isDouble)) {
      event.veto(standIn, `the plugin has its own from extension "${source}"`);
    }
  }
}

/** A stand-in is dependent and caches nothing, so a shared instance stays the host's and follows the host's contexts. */
function delegate(standIn: BeanConfigurator, bean: Bean, host: BeanManager): void {
  if (bean.scope !== Dependent) {
    standIn.produceWith(() => host.getReference(bean));
    return;
  }
  if (bean.async) standIn.produceWith([InjectionPoint], async (point) => host.handle(bean, point).getAsync());
  else standIn.produceWith([InjectionPoint], (point) => host.handle(bean, point).get());
  standIn.disposeWith((instance) => host.createInstance().destroy(instance));
}

function isAlternative(bean: Bean): boolean {
  return bean.alternative || bean.declaringBean?.alternative === true;
}

/** Priorities that keep the host's order of alternatives, where being listed in the Bootstrap beats any number. */
function rankAlternatives(alternatives: readonly Bean[], host: BeanManager): Map<Bean, number> {
  const compare = (a: Bean, b: Bean): number => {
    try {
      return host.resolve([a, b]) === a ? 1 : -1;
    } catch (error) {
      if (error instanceof AmbiguousResolutionError) return 0;
      throw error;
    }
  };
  const ranks = new Map<Bean, number>();
  let previous: Bean | undefined;
  for (const bean of alternatives.toSorted(compare)) {
    const least = previous ? ranks.get(previous)! + compare(bean, previous) : -Infinity;
    ranks.set(bean, Math.max(least, bean.priority ?? bean.declaringBean?.priority ?? 0));
    previous = bean;
  }
  return ranks;
}
