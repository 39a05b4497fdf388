import type { LinkedBean } from '../beans/linked-bean.js';
import { Point } from '../beans/point.js';
import { NONE } from '../metadata/lists.js';

/** The beans that an instance gets as it is created, or gets proxies of. */
export function injectedInto({ inputs, decorators }: LinkedBean): LinkedBean[] {
  const injected = inputs.flatMap((input) =>
    input instanceof Point ? (input.immediate ? input.targets : NONE) : input,
  );
  return [...injected, ...decorators];
}

/** The beans that an instance may call, through proxies and lookups too, and while it is destroyed. */
export function usedBy({ inputs, disposal, decorators }: LinkedBean): LinkedBean[] {
  const all = [...inputs, ...(disposal?.points ?? NONE)];
  return [...all.flatMap((input) => (input instanceof Point ? input.targets : input)), ...decorators];
}

/**
 * Lists every node that the roots reach, each after those that it leads to. The walk keeps its own stack, since chains
 * can be deeper than the call stack. It leaves out the nodes in `seen`, and adds those that it meets.
 */
export function postOrder<N>(roots: Iterable<N>, next: (node: N) => readonly N[], seen = new Set<N>()): N[] {
  const order: N[] = [];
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
