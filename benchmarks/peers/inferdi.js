import { Container } from '@inferdi/inferdi';
import { createFactories } from '../graphs.js';

const kinds = { singleton: 'singleton', transient: 'transient', request: 'scoped' };
const nameOf = ({ name }) => name;

const factorySource = ({ needs }) => `(from) => new Class(${needs.map(({ name }) => `from.get('${name}')`).join()})`;

/** @type {import('../subjects/containers.js').Prepare} */
export default function prepare({ nodes }, style) {
  const factories = style.includes('factories') && createFactories(nodes, factorySource);
  const awaitsDisposal = !style.includes('using');
  return () => {
    // Its manual recommends this mode for production. It drops the checks for cycles and lifetimes.
    const container = new Container({ strict: false });
    for (const node of nodes) {
      if (factories) container.registerFactory(node.name, factories.get(node), kinds[node.lifetime]);
      else container.registerClass(node.name, node.Class, node.needs.map(nameOf), kinds[node.lifetime]);
    }
    return {
      keyOf: nameOf,
      get: (key) => container.get(key),
      async request(keys) {
        const scope = container.createScope();
        const hits = keys.reduce((sum, key) => sum + scope.get(key).hit(), 0);
        // What `await using` and `using` call. The second is correct while no bean closes asynchronously.
        if (awaitsDisposal) await scope.dispose();
        else scope[Symbol.dispose]();
        return hits;
      },
    };
  };
}
