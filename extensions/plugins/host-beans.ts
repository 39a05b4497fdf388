import { AmbiguousResolutionError, type Bean, type BeanManager, Dependent, InjectionPoint } from 'sinter';
import { AfterBeanDiscovery, defineExtension, type BeanConfigurator, type Extension } from 'sinter/spi';

/** The `source` of the beans that stand in for the host's. */
export const HOST = 'plugin host';

/** Each container has its own of these. */
const NOT_SHARED: readonly Bean['kind'][] = ['built-in', 'interceptor', 'decorator'];

/** Gives a plugin's container a stand-in for each bean of the host. */
export function hostBeans(host: BeanManager): Extension {
  return defineExtension(HOST, (on) => {
    on(
      AfterBeanDiscovery,
      (event) => {
        const shared = host.beans.filter((bean) => !NOT_SHARED.includes(bean.kind));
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
          delegate(standIn, bean, host);
        }
      },
      { priority: 0 },
    );
  });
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
