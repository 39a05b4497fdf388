import 'reflect-metadata';
import { Container, decorate, inject, injectable, postConstruct, preDestroy } from 'inversify';
import { createFactories, once } from '../graphs.js';

const classOf = ({ Class }) => Class;

function annotate({ Class, needs, members }) {
  needs.forEach((need, index) => {
    if (members) decorate(inject(need.Class), Class, `need${index}`);
    else decorate(inject(need.Class), Class, index);
  });
  if (members) {
    decorate(postConstruct(), Class, 'start');
    decorate(preDestroy(), Class, 'stop');
  }
  decorate(injectable(), Class);
}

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
  const annotateAll = once(() => factories || nodes.forEach(annotate));
  return () => {
    annotateAll();
    const container = new Container(options);
    const scoped = [];
    for (const node of nodes) {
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
