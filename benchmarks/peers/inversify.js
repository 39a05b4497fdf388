import 'reflect-metadata';
import { Container, decorate, inject, injectable } from 'inversify';
import { createFactories } from '../graphs.js';

const classOf = ({ Class }) => Class;

/** @type {import('../subjects/containers.js').Prepare} */
export default function prepare({ nodes }, style) {
  const options = style.includes('jitless: false') ? { jitless: false } : {};
  const factories = style.includes('factories') && createFactories(nodes);
  const bind = (container, node) => {
    const binding = container.bind(node.Class);
    const scoping = factories
      ? binding.toResolvedValue(factories.get(node), node.needs.map(classOf))
      : binding.toSelf();
    if (node.lifetime !== 'transient') scoping.inSingletonScope();
  };
  return () => {
    const container = new Container(options);
    const scoped = [];
    for (const node of nodes) {
      if (!factories) {
        node.needs.forEach((need, index) => decorate(inject(need.Class), node.Class, index));
        decorate(injectable(), node.Class);
      }
      if (node.lifetime === 'request') scoped.push(node);
      else bind(container, node);
    }
    return {
      keyOf: classOf,
      get: (key) => container.get(key),
      // inRequestScope() lasts for one get() only, so a request that spans several needs a child container.
      async request(keys) {
        const child = new Container({ ...options, parent: container });
        for (const node of scoped) bind(child, node);
        const hits = keys.reduce((sum, key) => sum + child.get(key).hit(), 0);
        child.unbindAll();
        return hits;
      },
    };
  };
}
