import assert from 'node:assert/strict';
import { annotate, Bootstrap, Inject, qualifier, RequestScoped, Singleton } from 'sinter';
import { AfterBeanDiscovery, defineExtension, ProcessAnnotatedType, ProcessBean } from 'sinter/spi';
import { createFactories } from '../graphs.js';

const scopes = { singleton: Singleton, request: RequestScoped };
const classOf = ({ Class }) => Class;

function bootstrapOf(nodes, ...extras) {
  const bootstrap = new Bootstrap();
  for (const { Class, lifetime, needs } of nodes) {
    const annotations = [Inject(...needs.map(classOf)), ...extras];
    if (lifetime !== 'transient') annotations.push(scopes[lifetime]());
    bootstrap.beanClasses(annotate(Class, annotations));
  }
  return bootstrap;
}

function wired(container) {
  return {
    keyOf: classOf,
    get: (key) => container.get(key),
    request: (keys) => container.runInRequest(() => keys.reduce((sum, key) => sum + container.get(key).hit(), 0)),
  };
}

/** Only `plain` is compared with the peers. The other styles are compared with `plain`. */
const styles = {
  plain: async (nodes) => wired(await bootstrapOf(nodes).initialize()),

  async qualified(nodes) {
    const fast = qualifier('Fast')();
    const container = await bootstrapOf(nodes, fast).initialize();
    return { keyOf: classOf, get: (key) => container.get(key, fast) };
  },

  async instance(nodes) {
    const container = await bootstrapOf(nodes).initialize();
    return { keyOf: ({ Class }) => container.select(Class), get: (instance) => instance.get() };
  },

  async produceWith(nodes) {
    const factories = createFactories(nodes.filter(({ lifetime }) => lifetime === 'transient'));
    const synthetic = defineExtension('synthetic', (on) => {
      on(AfterBeanDiscovery, (event) => {
        for (const [{ Class, needs }, factory] of factories) {
          event.addBean().addType(Class).produceWith(needs.map(classOf), factory);
        }
      });
    });
    const classes = nodes.filter((node) => !factories.has(node));
    return wired(await bootstrapOf(classes).extensions(synthetic).initialize());
  },

  async observed(nodes) {
    let types = 0;
    let beans = 0;
    const counter = defineExtension('counter', (on) => {
      on(ProcessAnnotatedType, (event) => {
        if (event.annotatedType.has(Singleton)) types++;
      });
      on(ProcessBean, (event) => {
        if (event.bean.kind === 'class') beans++;
      });
    });
    const container = await bootstrapOf(nodes).extensions(counter).initialize();
    return { ...wired(container), check: () => assert.deepEqual([types, beans], [nodes.length, nodes.length]) };
  },
};

/** @type {import('./containers.js').Prepare} */
export default function prepare({ nodes }, style = 'plain') {
  return () => styles[style](nodes);
}
