import type { Bean, BeanManager } from 'sinter';
import { AfterBeanDiscovery, defineExtension, type Extension } from 'sinter/spi';
import { type Condition, conditionsOf } from './conditions.js';
import { type Conflict, solve } from './solver.js';

export {
  ConditionalOnBean,
  ConditionalOnMissingBean,
  DefaultBean,
  type BeanMatch,
  type ConditionAnnotation,
  type DefaultBeanAnnotation,
} from './annotations.js';

type Conditions = ReadonlyMap<Bean, readonly Condition[]>;

/** So late that other extensions have added and vetoed their beans, whatever order they were given in. */
const PRIORITY = 1_000_000;

const CONFLICTS: Readonly<Record<Conflict<Bean>['kind'], string>> = {
  contradictory: 'these conditions contradict each other',
  ambiguous: 'these conditions have more than one outcome',
  'too-tangled': 'these conditions depend on each other in too many ways to decide',
};

/** The extension behind `DefaultBean`, `ConditionalOnBean` and `ConditionalOnMissingBean`. */
export function defaults(): Extension {
  return defineExtension('defaults', (on) => on(AfterBeanDiscovery, removeLosers, { priority: PRIORITY }));
}

function removeLosers(event: AfterBeanDiscovery, manager: BeanManager): void {
  const conditions = collectConditions(event, manager);
  const { exists, conflicts } = solve(conditions);
  for (const conflict of conflicts) event.addProblem(describeConflict(conflict, conditions));

  const losers = [...conditions.keys()].filter((bean) => exists.get(bean) === false);
  const survives = (bean: Bean): boolean => !conditions.has(bean) || exists.get(bean) === true;
  // Producers go first, so that each is removed for its own reason and not merely along with its class.
  for (const bean of losers.sort((a, b) => Number(!a.declaringBean) - Number(!b.declaringBean))) {
    const failed = conditions.get(bean)!.find((condition) => condition.among.some(survives) !== condition.exists)!;
    event.veto(bean, describeFailure(failed, failed.among.filter(survives)), { keepProducers: failed.yields });
  }
}

function collectConditions(event: AfterBeanDiscovery, manager: BeanManager): Conditions {
  const conditions = new Map<Bean, readonly Condition[]>();
  const wrappers = manager.deployment.beans.filter(({ kind }) => kind === 'interceptor' || kind === 'decorator');
  for (const bean of [...manager.beans, ...wrappers]) {
    try {
      const own = conditionsOf(bean, manager);
      if (own.length > 0) conditions.set(bean, own);
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      event.addProblem(`a condition on ${bean.toString()} is not valid: ${error.message}`);
    }
  }
  return conditions;
}

function describeFailure({ yields, exists, label }: Condition, matches: readonly Bean[]): string {
  if (yields) return `a default bean, displaced by ${matches.join(', ')}`;
  return `${label} does not hold: ${exists ? 'no bean matches' : `it matches ${matches.join(', ')}`}`;
}

function describeConflict({ kind, items }: Conflict<Bean>, conditions: Conditions): string {
  const lines = items.map((bean) => {
    const labels = conditions.get(bean)!.map(({ label }) => label);
    return `${bean.toString()} has ${labels.join(' ')}`;
  });
  const fix = 'Remove one of the conditions, or rank the beans with @DefaultBean and @Priority.';
  return [`${CONFLICTS[kind]}:`, ...lines, fix].join('\n');
}
