// The scenarios that all containers run. A contender is a module whose default export is a `Prepare`.
import assert from 'node:assert/strict';
import { checkGraph, createGraph } from '../graphs.js';

/**
 * @typedef {object} Wired
 * @property {(node: import('../graphs.js').Node) => unknown} keyOf what the container knows a node by
 * @property {(key: unknown) => unknown} get
 * @property {boolean} [async] whether `get` returns a promise
 * @property {(keys: unknown[]) => Promise<number>} [request] opens a request, sums `hit()` of each key, and closes it
 * @property {() => unknown} [close] what must be done before the next boot, where dropping the container is not enough
 *
 * @typedef {(graph: import('../graphs.js').Graph, style?: string) => Wire | Promise<Wire>} Prepare
 * It stands for source text that the user would have written, and is never timed.
 *
 * @typedef {() => Wired | Promise<Wired>} Wire
 * It boots a container. The first call annotates the classes as well.
 */

async function prepare({ contender, style, shape, size }) {
  const module = await import(`../${contender}.js`);
  const graph = createGraph(shape, size);
  return { graph, wire: await module.default(graph, style) };
}

/** Looks the graph's roots up in turn. */
export async function lookup(options) {
  const { graph, wire } = await prepare(options);
  const { keyOf, get, async } = await wire();
  const keys = graph.roots.map(keyOf);
  const mask = keys.length - 1;
  const run = (turn) => get(keys[turn & mask]);
  return { run, async, check: () => checkGraph(graph, run) };
}

/** Opens a request, calls a method on each of its three beans, and closes it. */
export async function request(options) {
  const { graph, wire } = await prepare({ ...options, shape: 'request' });
  const { keyOf, request: serve } = await wire();
  const keys = graph.roots.map(keyOf);
  const check = async () => {
    assert.equal(await serve(keys), 1 + 1 + 1, 'each request must have new beans');
    assert.equal(await serve([keys[0], keys[0], keys[0]]), 1 + 2 + 3, 'a request must keep its beans');
  };
  return { run: () => serve(keys), async: true, check };
}

/** Boots a container and gets every bean. */
async function bootAndGet(wire, { roots }) {
  const wired = await wire();
  for (let index = 0; index < roots.length; index++) wired.get(wired.keyOf(roots[index]));
  return wired;
}

async function checkBoot(wired, graph) {
  await checkGraph(graph, (index) => wired.get(wired.keyOf(graph.roots[index])));
  wired.check?.();
}

/** Annotates, boots and gets every bean, once, in a process that has done none of this before. */
export async function boot(options) {
  const { graph, wire } = await prepare({ shape: 'application', ...options });
  let wired;
  const run = async () => void (wired = await bootAndGet(wire, graph));
  return { run, check: () => checkBoot(wired, graph), beans: options.size };
}

/** The same, with the import of the library. With `importOnly`, the boot only serves to check the import. */
export function start({ contender, style, size, importOnly }) {
  const graph = createGraph('application', size);
  let wired;
  async function run(untimed) {
    const module = await import(`../${contender}.js`);
    let wire;
    await untimed(async () => (wire = await module.default(graph, style)));
    const booting = async () => (wired = await bootAndGet(wire, graph));
    await (importOnly ? untimed(booting) : booting());
  }
  return { run, check: () => checkBoot(wired, graph) };
}

/** Boots the same classes again and again and gets every bean, as a test suite does. */
export async function reboot(options) {
  const { graph, wire } = await prepare({ ...options, shape: 'application' });
  const run = async () => (await bootAndGet(wire, graph)).close?.();
  async function check() {
    const firsts = [];
    for (let boots = 0; boots < 2; boots++) {
      const wired = await bootAndGet(wire, graph);
      await checkBoot(wired, graph);
      firsts.push(wired.get(wired.keyOf(graph.roots[0])));
      await wired.close?.();
    }
    assert.notEqual(firsts[0], firsts[1], 'each boot must have new beans');
  }
  return { run, async: true, check };
}
