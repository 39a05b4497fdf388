// The scenarios that all containers run. A contender is a module whose default export is a `Prepare`.
import assert from 'node:assert/strict';
import { checkGraph, createGraph } from '../graphs.js';

/**
 * @typedef {object} Wired
 * @property {(node: import('../graphs.js').Node) => unknown} keyOf what the container knows a node by
 * @property {(key: unknown) => unknown} get
 * @property {boolean} [async] whether `get` returns a promise
 * @property {(keys: unknown[]) => Promise<number>} [request] opens a request, sums `hit()` of each key, and closes it
 *
 * @typedef {(graph: import('../graphs.js').Graph, style?: string) => () => Wired | Promise<Wired>} Prepare
 * The outer call stands for source text that the user would have written, and is never timed.
 * The inner one annotates the classes and boots the container.
 */

async function prepare({ contender, style, shape, size }) {
  const module = await import(`../${contender}.js`);
  const graph = createGraph(shape, size);
  return { graph, wire: module.default(graph, style) };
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

/** Annotates, boots and gets every bean, once, in a process that has done none of this before. */
export async function boot(options) {
  const { graph, wire } = await prepare({ ...options, shape: 'application' });
  let wired;
  const lookUp = (index) => wired.get(wired.keyOf(graph.roots[index]));
  const run = async () => {
    wired = await wire();
    for (let index = 0; index < options.size; index++) lookUp(index);
  };
  const check = async () => {
    await checkGraph(graph, lookUp);
    wired.check?.();
  };
  return { run, check, beans: options.size };
}
