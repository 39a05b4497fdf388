import type { BeanDefinition } from '../beans/bean-definition.js';
import { NONE } from '../metadata/lists.js';

function isUnproxied(bean: BeanDefinition): boolean {
  return !bean.proxied;
}

/** The beans whose instances must exist before this one's does. A proxy puts that off, so those are left out. */
export function createdBy(bean: BeanDefinition): readonly BeanDefinition[] {
  const given = bean.arguments;
  if (given) return given.every(isUnproxied) ? given : given.filter(isUnproxied);
  const injected = bean.creationPoints.flatMap((point) => point.targets.filter((target) => point.creates(target)));
  return [...bean.decorators, ...injected];
}

/** The beans that an instance may call, through proxies and lookups too, and while it is destroyed. */
export function usedBy(bean: BeanDefinition): BeanDefinition[] {
  const points = [...bean.creationPoints, ...(bean.disposal?.points ?? NONE)];
  return [...points.flatMap(({ targets }) => targets), ...bean.decorators];
}

/** The beans to destroy after this one: those that it uses, except one that it only looks up and that was built from it. */
export function outliving(bean: BeanDefinition): BeanDefinition[] {
  const lazy = new Set(bean.creationPoints.flatMap((point) => (point.immediate ? NONE : point.targets)));
  return usedBy(bean).filter((other) => !lazy.has(other) || !postOrder([other], createdBy).includes(bean));
}

/**
 * Lists every node that the roots reach, each after those that it leads to. The walk keeps its own stack, since chains
 * can be deeper than the call stack.
 */
export function postOrder<N>(roots: Iterable<N>, next: (node: N) => readonly N[]): N[] {
  const order: N[] = [];
  const seen = new Set<N>();
  const stack: { node: N; successors: readonly N[]; visited: number }[] = [];
  const visit = (node: N): void => {
    if (seen.has(node)) return;
    seen.add(node);
    stack.push({ node, successors: next(node), visited: 0 });
  };
  for (const root of roots) {
    visit(root);
    while (stack.length > 0) {
      const top = stack[stack.length - 1]!;
      if (top.visited < top.successors.length) visit(top.successors[top.visited++]!);
      else order.push(stack.pop()!.node);
    }
  }
  return order;
}

/** The nearest wanted nodes that `start` leads to. The walk does not go on beyond them. */
export function nearest<N>(start: N, next: (node: N) => readonly N[], isWanted: (node: N) => boolean): N[] {
  const reached = postOrder([start], (node) => (node !== start && isWanted(node) ? NONE : next(node)));
  return reached.filter((node) => node !== start && isWanted(node));
}
