import { asClass, asFunction, createContainer, InjectionMode, Lifetime } from 'awilix';
import { createFactories } from '../graphs.js';

const lifetimes = { singleton: Lifetime.SINGLETON, transient: Lifetime.TRANSIENT, request: Lifetime.SCOPED };

/** @type {import('../subjects/containers.js').Prepare} */
export default function prepare({ nodes }, style) {
  const factories = style === 'factories' && createFactories(nodes);
  return () => {
    // Awilix recommends CLASSIC on Node, as the faster of its two modes.
    const container = createContainer({ injectionMode: InjectionMode.CLASSIC });
    for (const node of nodes) {
      const options = { lifetime: lifetimes[node.lifetime] };
      container.register(
        node.name,
        factories ? asFunction(factories.get(node), options) : asClass(node.Class, options),
      );
    }
    return {
      keyOf: ({ name }) => name,
      get: (key) => container.resolve(key),
      async request(keys) {
        const scope = container.createScope();
        const hits = keys.reduce((sum, key) => sum + scope.resolve(key).hit(), 0);
        await scope.dispose();
        return hits;
      },
    };
  };
}
