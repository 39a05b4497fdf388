// Plain `new` calls behind one Map look-up, and a bare AsyncLocalStorage for requests.
import { AsyncLocalStorage } from 'node:async_hooks';
import { compileEach } from '../graphs.js';

const construct = ({ name, needs }) => `new ${name.toUpperCase()}(${needs.map(reference).join(', ')})`;
const reference = (node) => (node.lifetime === 'singleton' ? node.name : construct(node));

/** The composition root that one would type: a constant per singleton, and a function per transient root. */
function compositionRoot({ nodes, roots }) {
  const singletons = nodes.filter(({ lifetime }) => lifetime === 'singleton');
  const entry = (root) =>
    `[${root.name.toUpperCase()}, ${singletons.includes(root) ? '' : '() => '}${reference(root)}]`;
  return `(${nodes.map(({ name }) => name.toUpperCase()).join(', ')}) => {
    ${singletons.map((node) => `const ${node.name} = ${construct(node)};`).join('\n')}
    return new Map([${roots.map(entry).join(', ')}]);
  }`;
}

/** @type {import('./containers.js').Prepare} */
export default function prepare(graph) {
  const [compose] = compileEach([graph], compositionRoot);
  return () => {
    const table = compose(...graph.nodes.map(({ Class }) => Class));
    const requests = new AsyncLocalStorage();
    const scoped = (key) => {
      const beans = requests.getStore();
      let bean = beans.get(key);
      if (!bean) beans.set(key, (bean = table.get(key)()));
      return bean;
    };
    return {
      keyOf: ({ Class }) => Class,
      get: graph.roots[0].lifetime === 'singleton' ? (key) => table.get(key) : (key) => table.get(key)(),
      request: async (keys) => requests.run(new Map(), () => keys.reduce((sum, key) => sum + scoped(key).hit(), 0)),
    };
  };
}
