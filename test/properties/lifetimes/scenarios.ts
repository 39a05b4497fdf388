// Random applications, and random things to do with them, as plain data.
import fc from 'fast-check';

export interface Node {
  id: number;
  scope: 'Dependent' | 'Singleton' | 'ApplicationScoped' | 'RequestScoped';
  /** An alias is a dependent producer that hands out the shared bean that it needs, and has a disposer. */
  kind: 'class' | 'producer' | 'alias';
  /** Earlier nodes, and any that are proxied, so that there are cycles through proxies. */
  needs: number[];
  /** An earlier dependent node, which it can look up through an `Instance`. */
  looksUp: number | undefined;
  start: 'none' | 'sync' | 'async';
  hook: 'none' | 'sync' | 'async';
  /** A failing start fails every other time, and a failing hook always. */
  fails: 'never' | 'start' | 'hook';
  hookDoes: 'nothing' | 'fire' | 'post' | 'look up' | 'use proxies' | 'close';
  observes: 'nothing' | 'ifExists' | 'always' | 'async';
}

export interface Step {
  action: 'get' | 'destroy' | 'look up' | 'hand out' | 'fire' | 'request' | 'close';
  /** Picks a node, or one of the instances that the script has got so far. */
  pick: number;
  /** Chooses `getAsync` and `fireAsync`. */
  async: boolean;
  /** The next step starts one turn of the event loop later, whether or not this one has ended. */
  overlaps: boolean;
  /** The work of a request. */
  steps: Step[];
}

export interface Scenario {
  nodes: Node[];
  steps: Step[];
}

export const isProxied = ({ scope }: Node) => scope === 'ApplicationScoped' || scope === 'RequestScoped';

export const emits = ({ hook, hookDoes }: Node) => hook !== 'none' && (hookDoes === 'fire' || hookDoes === 'post');

/** Whether a node is `to`, or uses one that reaches it: it needs it, looks it up or fires an event that it observes. */
export function reaches(nodes: Node[], from: Node, to: Node): boolean {
  const observers = nodes.filter(({ observes }) => observes !== 'nothing').map(({ id }) => id);
  const reached = new Set([from]);
  for (const node of reached) {
    for (const id of node.needs.concat(node.looksUp ?? [], emits(node) ? observers : [])) reached.add(nodes[id]);
  }
  return reached.has(to);
}

/** Draws each key as often as its weight says. Shrinking moves towards the first. */
const weighted = (weights: Record<string, number>): fc.Arbitrary<any> =>
  fc.constantFrom(...Object.entries(weights).flatMap(([value, weight]) => Array(weight).fill(value)));

const draft = fc.record({
  scope: weighted({ Dependent: 4, Singleton: 2, ApplicationScoped: 2, RequestScoped: 1 }),
  kind: weighted({ class: 5, producer: 2, alias: 1 }),
  needs: fc.array(fc.nat(59), { maxLength: 2 }),
  looksUp: fc.nat(59),
  start: weighted({ none: 3, sync: 1, async: 1 }),
  hook: weighted({ none: 2, sync: 2, async: 1 }),
  fails: weighted({ never: 6, start: 1, hook: 1 }),
  hookDoes: weighted({ nothing: 4, fire: 2, post: 1, 'look up': 2, 'use proxies': 2, close: 1 }),
  observes: weighted({ nothing: 4, ifExists: 3, always: 1, async: 1 }),
});

const among = (nodes: Node[], pick: number) => nodes[pick % nodes.length]?.id;

function link(drafts: any[]): Node[] {
  const nodes: Node[] = drafts.map((each, id) => ({ ...each, id }));
  for (const node of nodes.filter(({ kind }) => kind === 'alias')) {
    const shared = nodes.filter(({ id, scope }) => id < node.id && scope !== 'Dependent');
    if (shared.length === 0) node.kind = 'producer';
    else Object.assign(node, { scope: 'Dependent', hook: 'none', needs: [among(shared, node.looksUp!)] });
  }
  for (const node of nodes) {
    const reachable = nodes.filter((other) => other.id < node.id || (other !== node && isProxied(other)));
    const dependents = nodes.filter(({ id, scope, kind }) => id < node.id && scope === 'Dependent' && kind !== 'alias');
    if (node.kind !== 'alias') node.needs = node.needs.flatMap((pick) => among(reachable, pick) ?? []);
    if (node.kind !== 'class') node.observes = 'nothing';
    node.looksUp = node.kind === 'alias' ? undefined : among(dependents, node.looksUp!);
  }
  return nodes;
}

function steps(depth: number): fc.Arbitrary<Step[]> {
  const step = fc.record({
    action: weighted({
      get: 10,
      destroy: 4,
      'look up': 5,
      'hand out': 1,
      fire: 3,
      request: 3,
      close: depth === 0 ? 1 : 0,
    }),
    pick: fc.nat(59),
    async: fc.boolean(),
    overlaps: fc.boolean(),
    steps: depth < 2 ? steps(depth + 1) : fc.constant([]),
  });
  const tidy = step.map((each) => (each.action === 'request' ? each : { ...each, steps: [] }));
  return fc.array(tidy, { maxLength: [14, 5, 2][depth], size: 'max' });
}

export const scenarios: fc.Arbitrary<Scenario> = fc.record({
  nodes: fc.array(draft, { minLength: 1, maxLength: 6, size: 'max' }).map(link),
  steps: steps(0),
});
