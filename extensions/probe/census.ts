import { type Bean, Dependent, type InstanceReport, type Monitor } from 'sinter';
import type { Names } from '../model/names.js';
import type { InstanceCount, ScopeActivity } from './protocol.js';
import { showValue } from './text.js';

const MAX_LISTED_CONTEXTS = 5;

interface Population {
  created: number;
  /** By the id of the context, which holds at most one instance of a bean. */
  readonly live: Map<number, unknown>;
}

/** Counts the instances of each bean. It lets go of each when its context does. */
export class Census {
  readonly #populations = new Map<Bean, Population>();

  constructor(monitor: Monitor) {
    monitor.on('created', (report) => this.#add(report));
    monitor.on('destroyed', ({ bean, contextId }) => {
      if (contextId !== undefined) this.#populations.get(bean)?.live.delete(contextId);
    });
  }

  byScope(names: Names, showValues: boolean): ScopeActivity[] {
    const scopes = new Map<string, InstanceCount[]>();
    for (const [bean, { created, live }] of this.#populations) {
      if (bean.kind === 'built-in') continue;
      const counts = scopes.get(bean.scope.name) ?? [];
      scopes.set(bean.scope.name, counts);
      const contexts = [...live.keys()].slice(-MAX_LISTED_CONTEXTS);
      counts.push({
        bean: names.bean(bean),
        created,
        live: bean.scope === Dependent ? undefined : live.size,
        contexts,
        values: showValues ? contexts.map((id) => showValue(live.get(id))) : undefined,
      });
    }
    return [...scopes].map(([scope, beans]) => ({ scope, beans })).sort((a, b) => a.scope.localeCompare(b.scope));
  }

  #add({ bean, instance, contextId }: InstanceReport): void {
    const population = this.#populations.get(bean) ?? { created: 0, live: new Map() };
    this.#populations.set(bean, population);
    population.created++;
    if (contextId !== undefined) population.live.set(contextId, instance);
  }
}
