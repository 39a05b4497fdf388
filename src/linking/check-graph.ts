import type { BeanDefinition } from '../beans/bean-definition.js';
import { describeBean } from '../beans/describe-bean.js';
import type { LinkedBean } from '../beans/linked-bean.js';
import { mentionPoint } from '../diagnostics/mentions.js';
import { abridge, type Line } from '../errors/block.js';
import type { Problems } from '../errors/problem.js';
import { NONE } from '../metadata/lists.js';
import { UNPLACED, type Unlinked } from './unlinked-bean.js';

/** Dependents are created by recursion. Shared beans are not, so their chains have no limit. */
const MAX_DEPENDENT_CHAIN = 256;

/** The `index` of a bean on the walk's current path. Marking the beans themselves spares boot a map of them all. */
const ENTERED = -2;

function describeStep(from: LinkedBean, to: LinkedBean): Line {
  const points = [...from.recipe.points, ...(from.interception?.points ?? NONE)];
  const point = points.find((candidate) => candidate.targets.includes(to) && candidate.creates(to));
  if (point?.declared) return { ...mentionPoint(point), text: `${point.toString()} needs ${describeBean(to.bean)}` };
  const text = `${from.bean.toString()} is ${point?.role === 'receiver' ? 'declared on' : 'wrapped by'} ${describeBean(to.bean)}`;
  return { ...(from.bean as BeanDefinition).mention(), text };
}

function cycleFix(cycle: readonly LinkedBean[]): string {
  const producer = cycle.find(({ bean }) => bean.kind === 'producer');
  const lazily = 'lazily with Instance.of()';
  if (!producer) return `make one of these @ApplicationScoped, so that a proxy stands in, or inject it ${lazily}`;
  // The producer, or its class, collects the beans of the type that it produces, and so itself.
  const own = cycle.filter(({ bean }) => bean === producer.bean || bean === producer.bean.declaringBean);
  const collects = own.some(({ recipe }) =>
    recipe.points.some(({ kind, targets }) => kind === 'all' && targets.includes(producer)),
  );
  return collects
    ? 'if it chooses among implementations, give those a qualifier and ask for all(Type, Qualifier()), or ask for them by class and mark them @Typed'
    : `make the producer static or @ApplicationScoped, or inject one of these ${lazily}`;
}

function reportCycle(problems: Problems, cycle: readonly LinkedBean[]): void {
  const names = [...cycle, cycle[0]!].map(({ bean }) => bean.toString());
  problems.add('CYCLE', abridge(names).join(' -> '), {
    path: cycle.map((bean, index) => describeStep(bean, cycle[(index + 1) % cycle.length]!)),
    fix: cycleFix(cycle),
  });
}

/** A bean that the walk has entered and not yet left. */
interface Step {
  readonly bean: Unlinked;
  visited: number;
  readonly from: Step | undefined;
}

function cycleEndingAt(last: Step, first: LinkedBean): LinkedBean[] {
  const cycle = [last.bean];
  for (let step = last; step.bean !== first; step = step.from!) cycle.push(step.from!.bean);
  return cycle.reverse();
}

/** Gives a bean its place, and passes on what it takes over from the beans that it creates. */
function place(bean: Unlinked, ordered: LinkedBean[]): void {
  const { creates } = bean;
  bean.index = ordered.push(bean) - 1;
  for (let index = 0; index < creates.length; index++) {
    const below = creates[index]!;
    if (below.depth >= bean.depth) bean.depth = below.depth + 1;
    if (!below.dependent) continue;
    bean.dependentDepth = Math.max(bean.dependentDepth, below.dependentDepth + 1);
    bean.async ||= below.async;
  }
}

/** Finds cycles and overlong chains, and passes asynchrony on. Gives the beans, each after those that it creates. */
export function checkGraph(problems: Problems, beans: readonly LinkedBean[]): LinkedBean[] {
  const ordered: LinkedBean[] = [];
  // One problem for each knot, however many ways lead round it.
  const inReportedCycle = new Set<LinkedBean>();
  const onCycle = (cycle: readonly LinkedBean[]): void => {
    if (!cycle.some((bean) => inReportedCycle.has(bean))) reportCycle(problems, cycle);
    for (const bean of cycle) inReportedCycle.add(bean);
  };
  const enter = (bean: Unlinked, from: Step | undefined): Step => {
    bean.index = ENTERED;
    return { bean, visited: 0, from };
  };

  let globalSlots = 0;
  let contextualSlots = 0;
  beans.forEach((root) => {
    let step = root.index === UNPLACED ? enter(root, undefined) : undefined;
    while (step) {
      if (step.visited === step.bean.creates.length) {
        place(step.bean, ordered);
        if (!step.bean.dependent) step.bean.slot = step.bean.global ? globalSlots++ : contextualSlots++;
        step = step.from;
        continue;
      }
      const next = step.bean.creates[step.visited++]!;
      if (next.index === UNPLACED) step = enter(next, step);
      else if (next.index === ENTERED) onCycle(cycleEndingAt(step, next));
    }
  });

  const tooDeep = ordered.findLast((bean) => bean.dependentDepth >= MAX_DEPENDENT_CHAIN && bean.dependent);
  if (tooDeep) {
    const headline = `${tooDeep.bean.toString()} starts a chain of more than ${MAX_DEPENDENT_CHAIN} dependent beans, which is the limit`;
    problems.add('TOO_DEEP', headline, {
      where: (tooDeep.bean as BeanDefinition).mention(),
      fix: 'make some beans along it @Singleton: chains of shared beans may be of any length',
    });
  }
  return ordered;
}
