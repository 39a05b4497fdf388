import 'reflect-metadata';
import { container, injectable, instanceCachingFactory, instancePerContainerCachingFactory, Lifecycle } from 'tsyringe';
import { createFactories } from '../graphs.js';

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

function registerClass({ Class, lifetime, needs }) {
  // What tsc emits for @injectable() under emitDecoratorMetadata.
  const types = needs.map((need) => need.Class);
  Reflect.defineMetadata('design:paramtypes', types, Class);
  injectable()(Class);
  container.register(Class, { useClass: Class }, { lifecycle: lifecycles[lifetime] });
}

const factorySource = ({ needs }) =>
  `(from) => new Class(${needs.map(({ name }) => `from.resolve('${name}')`).join()})`;

/** @type {import('../subjects/containers.js').Prepare} */
export default function prepare({ nodes }, style) {
  const factories = style === 'factories' && createFactories(nodes, factorySource);
  return () => {
    for (const node of nodes) {
      if (factories) container.register(node.name, { useFactory: caches[node.lifetime](factories.get(node)) });
      else registerClass(node);
    }
    return {
      keyOf: (node) => (factories ? node.name : node.Class),
      get: (key) => container.resolve(key),
      async request(keys) {
        const child = container.createChildContainer();
        const hits = keys.reduce((sum, key) => sum + child.resolve(key).hit(), 0);
        await child.dispose();
        return hits;
      },
    };
  };
}
