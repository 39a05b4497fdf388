import 'reflect-metadata';
import { container, injectable, instanceCachingFactory, instancePerContainerCachingFactory, Lifecycle } from 'tsyringe';
import { createFactories, once } from '../graphs.js';

const lifecycles = {
  singleton: Lifecycle.Singleton,
  transient: Lifecycle.Transient,
  request: Lifecycle.ContainerScoped,
};
const caches = {
  singleton: instanceCachingFactory,
  transient: (factory) => factory,
  request: instancePerContainerCachingFactory,
};

function annotate({ Class, needs }) {
  // What tsc emits for @injectable() under emitDecoratorMetadata.
  const types = needs.map((need) => need.Class);
  Reflect.defineMetadata('design:paramtypes', types, Class);
  injectable()(Class);
}

const factorySource = ({ needs }) =>
  `(from) => new Class(${needs.map(({ name }) => `from.resolve('${name}')`).join()})`;

/** @type {import('../subjects/containers.js').Prepare} */
export default function prepare({ nodes }, style) {
  const factories = style === 'factories' && createFactories(nodes, factorySource);
  const annotateAll = once(() => factories || nodes.forEach(annotate));
  return () => {
    annotateAll();
    for (const node of nodes) {
      if (factories) container.register(node.name, { useFactory: caches[node.lifetime](factories.get(node)) });
      else container.register(node.Class, { useClass: node.Class }, { lifecycle: lifecycles[node.lifetime] });
    }
    return {
      keyOf: (node) => (factories ? node.name : node.Class),
      get: (key) => container.resolve(key),
      close: () => container.reset(),
      async request(keys) {
        const child = container.createChildContainer();
        const hits = keys.reduce((sum, key) => sum + child.resolve(key).hit(), 0);
        await child.dispose();
        return hits;
      },
    };
  };
}
