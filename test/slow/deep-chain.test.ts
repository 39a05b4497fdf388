import assert from 'node:assert/strict';
import {
  annotate,
  ApplicationScoped,
  Bootstrap,
  Dependent,
  DeploymentError,
  Emitter,
  Inject,
  Instance,
  Observes,
  PreDestroy,
  RequestScoped,
  Singleton,
} from 'sinter';
import { test } from 'uvu';
import { countSteps } from '../support/count-steps.js';

const DEPTH = 5000;

/** Classes that each inject the one before. The last is the top of the chain. */
function chain(depth, scope, destroyed = []) {
  const classes = [];
  for (let level = 0; level < depth; level++) {
    class Link {
      constructor(readonly next: Link | undefined = undefined) {}
      stop() {
        destroyed.push(level);
      }
    }
    classes.push(annotate(Link, [scope(), Inject(...classes.slice(-1))], { stop: [PreDestroy()] }));
  }
  return classes;
}

function lengthOf(top) {
  let length = 0;
  for (let link = top; link; link = link.next) length++;
  return length;
}

/** Builds the whole chain from its top, and expects it to be destroyed from the top down. */
async function useChain(depth, scope, order) {
  const destroyed = [];
  const classes = chain(depth, scope, destroyed);
  const container = await new Bootstrap().beanClasses(...order(classes)).initialize();
  try {
    const top = container.get(classes.at(-1));
    assert.equal(lengthOf(top), depth);
    if (scope === Dependent) await container.destroy(top);
  } finally {
    await container.close();
  }
  assert.deepEqual(destroyed, [...classes.keys()].toReversed());
}

/** The limit that a refusal states. Any other error, a stack overflow above all, fails the test. */
function statedLimit(error) {
  if (!(error instanceof DeploymentError)) throw error;
  assert.equal(error.problems.length, 1);
  assert.equal(error.problems[0].cause, undefined);
  const [, limit] = /(?:limit|more than|at most)\D*([\d,]+)/.exec(error.message) ?? assert.fail(error.message);
  return Number(limit.replaceAll(',', ''));
}

const orders = { 'bottom first': (classes) => classes, 'top first': (classes) => classes.toReversed() };

for (const [scopeName, scope] of Object.entries({ Dependent, Singleton, ApplicationScoped })) {
  for (const [orderName, order] of Object.entries(orders)) {
    test(`a chain of ${DEPTH} @${scopeName} beans, added ${orderName}, works or is refused with a limit that holds`, () =>
      useChain(DEPTH, scope, order).catch((error) => useChain(statedLimit(error), scope, order)));
  }
}

class Farewell {}

let hooksRun = 0;

/** A bean with a counted hook, which calls `hook` with what was injected. */
function hooked(scope, needs = [], hook: (...given) => unknown = () => {}) {
  class Hooked {
    readonly given: unknown[];
    constructor(...given) {
      this.given = given;
    }
    use() {}
    stop() {
      hooksRun++;
      return hook(...this.given);
    }
  }
  return annotate(Hooked, [scope(), Inject(...needs)], { stop: [PreDestroy()] });
}

const times = (count, make) => Array.from({ length: count }, make);

/** Boots and uses a chain of `size` beans. `link` makes each from the one before, and may add `others` that stay unused. */
async function usedChain(size, link) {
  const [links, others] = [[], []];
  while (links.length < size) links.push(link(links.slice(-1), others));
  const container = await new Bootstrap().beanClasses(...links, ...others).initialize();
  for (const type of links) container.get(type).use();
  return container;
}

/** A chain in which each hook creates a bean, which needs what `needsOf` gives for the link before. */
const creating = (scope, needsOf) => (size) =>
  usedChain(size, (before, others) => {
    others.push(hooked(scope, needsOf(before)));
    return hooked(Singleton, [Instance.of(others.at(-1)), ...before], (late) => late.get().use());
  });

/** Each gives a container that is ready to close, and says how many hooks that runs for each unit of its size. */
const applications: Record<string, [(size: number) => Promise<any>, number]> = {
  'a chain of singletons': [(size) => usedChain(size, (before) => hooked(Singleton, before)), 1],
  'a chain of proxied beans': [(size) => usedChain(size, (before) => hooked(ApplicationScoped, before)), 1],
  'a chain with async hooks': [(size) => usedChain(size, (before) => hooked(Singleton, before, async () => {})), 1],
  'a chain whose hooks each create a singleton': [creating(Singleton, () => []), 2],
  'a chain whose hooks each create a singleton that needs the rest': [creating(Singleton, (before) => before), 2],
  'a chain whose hooks each create a dependent': [creating(Dependent, (before) => before), 2],
  'singletons whose hooks each fire an event': [
    (size) =>
      usedChain(size, (_, others) => {
        others[0] ??= annotate(hooked(Dependent), [], { use: [Observes(Farewell)] });
        return hooked(Singleton, [Emitter.of(Farewell)], (emitter) => emitter.fire(new Farewell()));
      }),
    2,
  ],
  'singletons that each create the next in their hook': [
    async (size) => {
      const links = [hooked(Singleton)];
      while (links.length < size) links.push(hooked(Singleton, [Instance.of(links.at(-1))], (next) => next.get()));
      const container = await new Bootstrap().beanClasses(...links).initialize();
      container.get(links.at(-1));
      return container;
    },
    1,
  ],
  'the dependents of one Instance': [
    async (size) => {
      const Part = hooked(Dependent);
      const Holder = annotate(
        class {
          constructor(readonly parts) {}
        },
        [Singleton(), Inject(Instance.of(Part))],
      );
      const container = await new Bootstrap().beanClasses(Part, Holder).initialize();
      times(size, () => container.get(Holder).parts.get());
      return container;
    },
    1,
  ],
  'requests that never end': [
    async (size) => {
      const Visit = hooked(RequestScoped);
      const container = await new Bootstrap().beanClasses(Visit).initialize();
      times(size, () => container.runInRequest(() => new Promise(() => container.get(Visit).use())));
      return container;
    },
    1,
  ],
};

for (const [name, [start, hooksEach]] of Object.entries(applications)) {
  test(`closing ${name} takes a number of steps that is linear in their number`, async () => {
    const steps = [];
    for (const size of [200, 800]) {
      const container = await start(size);
      hooksRun = 0;
      steps.push(await countSteps(() => container.close({ drain: false, hookTimeout: 60_000 })));
      assert.equal(hooksRun, size * hooksEach);
    }
    // Four times the beans take four times the steps, a little more with sorting, and sixteen times if it is quadratic.
    const growth = steps[1] / steps[0];
    assert.ok(growth > 3 && growth < 5.5, `${steps[0]} steps for 200, and ${steps[1]} for 800`);
  });
}

test.run();
