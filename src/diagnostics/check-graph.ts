import { describeBean, type BeanDefinition } from '../beans/bean-definition.js';
import type { Problems } from '../errors/problem.js';
import { Dependent } from '../metadata/built-in-annotations.js';
import { createdBy, postOrder } from '../resolution/graph.js';
import { abridge } from './resolution-report.js';

/** Dependents are created by recursion. Shared beans are not, so their chains have no limit. */
const MAX_DEPENDENT_CHAIN = 256;

function describeStep(from: BeanDefinition, to: BeanDefinition): string {
  const point = from.creationPoints.find((candidate) => candidate.targets.includes(to) && candidate.creates(to));
  if (point?.declared) return `${point.toString()} needs ${describeBean(to)}`;
  return `${from.toString()} is ${point?.site.role === 'receiver' ? 'declared on' : 'wrapped by'} ${describeBean(to)}`;
}

function reportCycle(problems: Problems, cycle: readonly BeanDefinition[]): void {
  const names = [...cycle, cycle[0]!].map(String);
  const hasProducer = cycle.some(({ kind }) => kind === 'producer');
  problems.add('CYCLE', `${abridge(names).join(' -> ')}`, {
    path: abridge(cycle.map((bean, index) => describeStep(bean, cycle[(index + 1) % cycle.length]!))),
    fix: hasProducer
      ? 'make the producer static or @ApplicationScoped, or inject one of these lazily with Instance.of()'
      : 'make one of these @ApplicationScoped, so that a proxy stands in, or inject it lazily with Instance.of()',
  });
}

/** Finds cycles and overlong chains, and passes asynchrony on. Gives the beans, each after those that it creates. */
export function checkGraph(problems: Problems, beans: readonly BeanDefinition[]): BeanDefinition[] {
  // One problem for each knot, however many ways lead round it.
  const inReportedCycle = new Set<BeanDefinition>();
  const ordered = postOrder(beans, createdBy, (cycle) => {
    if (!cycle.some((bean) => inReportedCycle.has(bean))) reportCycle(problems, cycle);
    for (const bean of cycle) inReportedCycle.add(bean);
  });

  const dependentChains = new Uint32Array(ordered.length);
  let tooDeep: BeanDefinition | undefined;
  ordered.forEach((bean, index) => {
    bean.index = index;
    let chain = 0;
    for (const created of createdBy(bean)) {
      bean.depth = Math.max(bean.depth, created.depth + 1);
      if (created.scope !== Dependent) continue;
      chain = Math.max(chain, dependentChains[created.index] ?? 0);
      bean.madeAsync ||= created.async;
    }
    dependentChains[index] = chain + 1;
    if (bean.scope === Dependent && chain >= MAX_DEPENDENT_CHAIN) tooDeep = bean;
  });
  if (tooDeep) {
    problems.add(
      'TOO_DEEP',
      `${tooDeep.toString()} starts a chain of more than ${MAX_DEPENDENT_CHAIN} dependent beans, which is the limit`,
      {
        fix: 'make some beans along it @Singleton: chains of shared beans may be of any length',
      },
    );
  }
  return ordered;
}
