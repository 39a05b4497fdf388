import type { LinkedBean } from '../beans/linked-bean.js';
import { append, NONE } from '../metadata/lists.js';
import { postOrder, usedBy } from './graph.js';

type Edges = (bean: LinkedBean) => readonly LinkedBean[];

/** The beans that an instance was built from, and the dependent ones that it may come to own. */
function heldBy(bean: LinkedBean): LinkedBean[] {
  return [...bean.creates, ...usedBy(bean).filter(({ dependent }) => dependent)];
}

/** In a circle not every use can be honoured. Events and lookups give way first, and then proxies. */
const TIGHTER_EDGES: readonly Edges[] = [usedBy, heldBy];

/** Lists what the roots reach, each after what it leads to. Kosaraju's method finds the circles, for `untie`. */
function arrange(
  roots: readonly LinkedBean[],
  edges: Edges,
  untie: (circle: LinkedBean[]) => LinkedBean[],
  walked?: Set<LinkedBean>,
): LinkedBean[] {
  const users = new Map<LinkedBean, LinkedBean[]>();
  const noteUsers: Edges = (bean) => {
    const uses = edges(bean);
    for (const used of uses) append(users, used, bean);
    return uses;
  };
  const grouped = new Set<LinkedBean>();
  return postOrder(roots, noteUsers, walked)
    .reverse()
    .map((bean) => postOrder([bean], (used) => users.get(used) ?? NONE, grouped))
    .reverse()
    .flatMap((group) => (group.length > 1 ? untie(group) : group));
}

/** Orders a circle by the next tighter kind of edge, and otherwise by age. */
function untieBy(tier: number, ages: ReadonlyMap<LinkedBean, number>): (circle: LinkedBean[]) => LinkedBean[] {
  return (circle) => {
    const members = new Set(circle);
    const edges = TIGHTER_EDGES[tier];
    const oldestFirst = circle.sort((a, b) => (ages.get(a) ?? -1) - (ages.get(b) ?? -1));
    const within: Edges = (bean) =>
      (edges?.(bean) ?? bean.creates).filter((other) => members.has(other) || other.dependent);
    const ordered = edges ? arrange(oldestFirst, within, untieBy(tier + 1, ages)) : postOrder(oldestFirst, within);
    return ordered.filter((bean) => members.has(bean));
  };
}

/**
 * Hands out beans for destruction: each before those that it uses, and otherwise the newest first. Where beans use each
 * other in a circle, a bean goes before the one that it was built from. Beans may be added midway, as hooks create
 * them, and each is walked once, so the whole takes linear time.
 */
export class DestructionOrder {
  /** The next one is last. */
  readonly #waiting: LinkedBean[] = [];
  readonly #listed = new Set<LinkedBean>();
  readonly #walked = new Set<LinkedBean>();
  readonly #uses: Edges;

  constructor(uses: Edges) {
    this.#uses = uses;
  }

  /** `beans` is oldest first. One that is waiting already keeps its place, since a bean ahead of it may use it. */
  add(beans: readonly LinkedBean[]): void {
    const roots = beans.filter((bean) => !this.#listed.has(bean));
    for (const root of roots) this.#walked.delete(root);
    const ages = new Map(roots.map((root, age) => [root, age]));
    for (const bean of arrange(roots, this.#uses, untieBy(0, ages), this.#walked)) {
      this.#waiting.push(bean);
      this.#listed.add(bean);
    }
  }

  next(): LinkedBean | undefined {
    const bean = this.#waiting.pop();
    this.#listed.delete(bean!);
    return bean;
  }
}
