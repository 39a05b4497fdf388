import type { BeanDefinition } from '../beans/bean-definition.js';
import { enablementFix } from '../diagnostics/explain.js';
import type { Class } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';
import { ENABLEMENT_LISTS, type EnablementList, type Settings } from './settings.js';

export function listOf({ kind }: BeanDefinition): EnablementList {
  return kind === 'interceptor' ? 'interceptors' : kind === 'decorator' ? 'decorators' : 'alternatives';
}

/** Decides which alternatives, interceptors and decorators are switched on. */
export class Enablement {
  /** The ranks that `AfterTypeDiscovery` changed. A class that was taken off its list has none. */
  readonly ranks = new Map<Class, number | undefined>();
  /** The classes whose place on a list an extension changed. */
  readonly edited: Record<EnablementList, Set<Class>> = {
    alternatives: new Set(),
    interceptors: new Set(),
    decorators: new Set(),
  };
  readonly #settings: Settings;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** Whether no list has an entry, so that a bean without a priority needs no rank. */
  get listsAreEmpty(): boolean {
    return this.ranks.size === 0 && ENABLEMENT_LISTS.every((list) => this.#settings[list].length === 0);
  }

  /** Sets a bean's rank from its priority as declared. */
  rank(bean: BeanDefinition): void {
    const { declaringBean, beanClass } = bean;
    const position = this.#settings[listOf(bean)].indexOf(beanClass);
    bean.listed = position < 0 ? undefined : position;
    if (declaringBean && bean.priority === undefined) {
      bean.attributes = { ...bean.attributes, priority: declaringBean.priority };
      bean.rank = declaringBean.rank;
    } else {
      bean.rank = !declaringBean && this.ranks.has(beanClass) ? this.ranks.get(beanClass) : bean.priority;
    }
  }

  /** Enables the bean, or notes that nothing selects it. */
  decide(registry: Registry, bean: BeanDefinition): boolean {
    const needsSelection = bean.alternative || !bean.injectable;
    bean.enabled = !needsSelection || bean.rank !== undefined || bean.listed !== undefined;
    if (bean.enabled) return true;
    if (!bean.injectable) registry.exclude(bean, `is a disabled ${bean.kind}`, enablementFix(bean));
    else
      registry.exclude(
        bean,
        'is an alternative that nothing selects',
        'give it a @Priority, or list it in Bootstrap.alternatives()',
      );
    return false;
  }
}
