// The object graphs that every contender builds, and the check that it built them right.
import assert from 'node:assert/strict';
import { runInThisContext } from 'node:vm';

/**
 * @typedef {'singleton' | 'transient' | 'request'} Lifetime
 * @typedef {{ name: string, lifetime: Lifetime, needs: Node[], Class: Function }} Node
 * @typedef {{ nodes: Node[], roots: Node[] }} Graph `nodes` lists each node after those it needs.
 */

/** The same text as a literal in source would be. Containers with string keys compare those faster. */
const interned = (text) => Object.keys({ [text]: true })[0];

const node = (name, lifetime, ...needs) => ({ name: interned(name), lifetime, needs });
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function leaves(lifetime) {
  const nodes = times(16, (index) => node(`leaf${index}`, lifetime));
  return { nodes, roots: nodes };
}

function mixed() {
  const shared = times(5, (index) => node(`shared${index}`, 'singleton'));
  const left = node('left', 'transient', shared[0], shared[1]);
  const right = node('right', 'transient', shared[2], shared[3]);
  const top = node('top', 'transient', left, right, shared[4]);
  return { nodes: [...shared, left, right, top], roots: [top] };
}

function tree() {
  const nodes = [];
  const grow = (depth) => {
    const children = depth === 0 ? [] : times(3, () => grow(depth - 1));
    nodes.push(node(`branch${nodes.length}`, 'transient', ...children));
    return nodes.at(-1);
  };
  return { roots: [grow(3)], nodes };
}

function request() {
  const shared = node('shared', 'singleton');
  const roots = times(3, (index) => node(`scoped${index}`, 'request', shared));
  return { nodes: [shared, ...roots], roots };
}

/** Singletons that each need two earlier ones, so the graph is wide and shallow, as an application is. */
function application(size) {
  const nodes = [];
  for (let index = 0; index < size; index++) {
    const needs = index < 4 ? [] : [nodes[index >> 1], nodes[index >> 2]];
    nodes.push(node(`service${index}`, 'singleton', ...needs));
  }
  return { nodes, roots: nodes };
}

/** The same application, but each bean takes its needs in fields and has two hooks, and each fifth is an observer. */
function members(size) {
  const graph = application(size);
  graph.nodes.forEach((item, index) => Object.assign(item, { members: true, observes: index % 5 === 0 }));
  return graph;
}

const shapes = {
  singleton: () => leaves('singleton'),
  transient: () => leaves('transient'),
  mixed,
  tree,
  request,
  application,
  members,
};

/** The names of what a node needs, as a parameter list. */
export const parameters = ({ needs }) => needs.map(({ name }) => name).join(', ');

/**
 * Compiles one expression per node. Each has source text of its own, as in a real program: closures over one
 * function would share their type feedback. `vm` also works where `new Function` is forbidden.
 */
export const compileEach = (nodes, sourceOf) => runInThisContext(`[${nodes.map(sourceOf).join(',\n')}]`);

function classSource(item) {
  if (item.members) {
    return `class ${item.name.toUpperCase()} { need0; need1; started = false;
      start() { this.started = true; } stop() { this.started = false; } hear(event) { event.count++; } }`;
  }
  const fields = item.needs.map(({ name }, index) => `this.need${index} = ${name};`).join(' ');
  const counter = item.lifetime === 'request' ? 'hits = 0; hit() { return this.need0 && ++this.hits; }' : '';
  return `class ${item.name.toUpperCase()} { constructor(${parameters(item)}) { ${fields} } ${counter} }`;
}

/** @returns {Graph} the named graph, with a new class for each node. */
export function createGraph(shape, size) {
  const graph = shapes[shape](size);
  compileEach(graph.nodes, classSource).forEach((Class, index) => (graph.nodes[index].Class = Class));
  return graph;
}

/** A Map from each node to `(a, b) => new Class(a, b)`, or to the function that `sourceOf` writes around `Class`. */
export function createFactories(nodes, sourceOf = (item) => `(${parameters(item)}) => new Class(${parameters(item)})`) {
  const binders = compileEach(nodes, (item) => `(Class) => ${sourceOf(item)}`);
  return new Map(nodes.map((item, index) => [item, binders[index](item.Class)]));
}

/** A function that does `work` on its first call only. Classes are annotated once, however many containers boot. */
export function once(work) {
  let done = false;
  return () => {
    if (!done) work();
    done = true;
  };
}

/** Looks every root up twice, and throws unless the classes are right, singletons shared and transients fresh. */
export async function checkGraph({ roots }, lookUp) {
  const singletons = new Map();
  const seen = new Set();
  const visit = (item, instance) => {
    assert.ok(instance instanceof item.Class, `${item.name} has the wrong class`);
    if (singletons.has(item)) return assert.ok(singletons.get(item) === instance, `${item.name} is not shared`);
    assert.ok(!seen.has(instance), `${item.name} is not fresh`);
    assert.ok(instance.started ?? true, `${item.name} was not started`);
    seen.add(instance);
    if (item.lifetime === 'singleton') singletons.set(item, instance);
    item.needs.forEach((need, index) => visit(need, instance[`need${index}`]));
  };
  for (const [index, root] of roots.entries()) {
    visit(root, await lookUp(index));
    visit(root, await lookUp(index));
  }
}
