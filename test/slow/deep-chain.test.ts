import assert from 'node:assert/strict';
import {
  annotate,
  ApplicationScoped,
  Bootstrap,
  Dependent,
  DeploymentError,
  Inject,
  PreDestroy,
  Singleton,
} from 'sinter';
import { test } from 'uvu';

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

test.run();
