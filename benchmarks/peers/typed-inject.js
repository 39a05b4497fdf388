import { createInjector, Scope } from 'typed-inject';
import { createFactories } from '../graphs.js';

/** @type {import('../subjects/containers.js').Prepare} */
export default function prepare({ nodes }, style) {
  const factories = style === 'factories' && createFactories(nodes);
  const provide = (injector, node) => {
    const scope = node.lifetime === 'transient' ? Scope.Transient : Scope.Singleton;
    return factories
      ? injector.provideFactory(node.name, factories.get(node), scope)
      : injector.provideClass(node.name, node.Class, scope);
  };
  return () => {
    for (const node of nodes)
      (factories ? factories.get(node) : node.Class).inject = node.needs.map(({ name }) => name);
    const scoped = nodes.filter(({ lifetime }) => lifetime === 'request');
    const injector = nodes.filter(({ lifetime }) => lifetime !== 'request').reduce(provide, createInjector());
    return {
      keyOf: ({ name }) => name,
      get: (key) => injector.resolve(key),
      async request(keys) {
        const scope = injector.createChildInjector();
        const child = scoped.reduce(provide, scope);
        const hits = keys.reduce((sum, key) => sum + child.resolve(key).hit(), 0);
        await scope.dispose();
        return hits;
      },
    };
  };
}
