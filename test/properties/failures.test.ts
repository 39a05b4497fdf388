import assert from 'node:assert/strict';
import { setImmediate as tick } from 'node:timers/promises';
import fc from 'fast-check';
import { test } from 'uvu';
import { ApplicationScoped, Dependent, Observes, ObservesAsync, RequestScoped, Singleton, annotate } from 'sinter';
import { beans } from '../support/problems.js';
import { classesOf, graphs } from './graphs.js';

class Fault extends Error {}
class Ping {}

/** The faults in an error, however it is wrapped. Anything else is a bug, and is thrown. */
function faultsIn(error) {
  if (error instanceof Fault) return [error];
  const inner = error.errors ?? error.problems?.map(({ cause }) => cause ?? error.message);
  if (!inner) throw error;
  return inner.flatMap(faultsIn);
}

/** Boots the graph, uses every bean and sends events in a request, and shuts down, while some calls fail. */
async function exercise(graph, failingCalls, rejects) {
  const destructions = new Map();
  const [raised, seen] = [[], new Set()];
  const note = (error) => faultsIn(error).forEach((fault) => seen.add(fault));
  let count = 0;

  function call(step, node, instance) {
    if (step === 'destroy') destructions.set(instance, (destructions.get(instance) ?? NaN) + 1);
    if (failingCalls.includes(count++)) {
      const fault = new Fault(`${step} of node ${node.id}`);
      raised.push(fault);
      if (rejects && (step === 'destroy' || step === 'observe async')) return Promise.reject(fault);
      throw fault;
    }
    if (step === 'start' || step === 'produce') destructions.set(instance, 0);
    return step === 'destroy' && node.async ? Promise.resolve() : undefined;
  }

  // With both hooks on every node, `start` or `produce` marks a finished instance and `destroy` its end.
  const { types, classes } = classesOf(
    graph.map((node) => ({ ...node, postConstruct: true, destroyHook: true })),
    call,
    true,
  );
  class Listener {
    hear() {
      return call('observe', graph[0]);
    }
    hearAsync() {
      return call('observe async', graph[0]);
    }
  }
  const first = graph[0].async ? [] : [types[0]];
  annotate(Listener, [], {
    hear: [Observes(Ping, { inject: first })],
    hearAsync: [ObservesAsync(Ping, { inject: [types.at(-1)] })],
  });

  const container = await beans(...classes, Listener)
    .onError(note)
    .initialize()
    .catch(note);
  if (container) {
    const use = async (type) => {
      const instance = await container.getAsync(type);
      assert.equal(instance.id, types.indexOf(type));
      if (graph[instance.id].scope === Dependent) await container.destroy(instance);
    };
    const work = () =>
      Promise.all([
        ...types.map((type) => use(type).catch(note)),
        container.emitter(Ping).fireAsync(new Ping()).catch(note),
      ]);
    await Promise.all([container.runInRequest(work).catch(note), container.runInRequest(work).catch(note)]);
    await container.close().catch(note);
  }
  await tick();
  return { destructions, raised, seen };
}

test('whatever fails, each finished instance is destroyed exactly once and no promise is left unhandled', async () => {
  const unhandled = [];
  const record = (reason) => unhandled.push(reason);
  process.on('unhandledRejection', record);
  const scopes = [Dependent, Dependent, Singleton, ApplicationScoped, RequestScoped];
  const property = fc.asyncProperty(
    graphs(scopes),
    fc.array(fc.nat(40), { maxLength: 3 }),
    fc.boolean(),
    async (graph, failingCalls, rejects) => {
      const { destructions, raised, seen } = await exercise(graph, failingCalls, rejects);
      assert.deepEqual(
        [...destructions].filter(([, times]) => times !== 1),
        [],
      );
      assert.deepEqual(unhandled.splice(0), []);
      if (raised.length === 1) assert.deepEqual([...seen], raised, 'a failure reaches a caller or onError');
    },
  );
  try {
    // The timeout turns a hang into a counterexample.
    await fc.assert(property, { seed: 5, numRuns: 200, timeout: 20_000 });
  } finally {
    process.off('unhandledRejection', record);
  }
});

test.run();
