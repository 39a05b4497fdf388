import assert from 'node:assert/strict';
import {
  annotate,
  Bootstrap,
  Inject,
  Observes,
  PostConstruct,
  PreDestroy,
  qualifier,
  RequestScoped,
  Singleton,
} from 'sinter';
import { createFactories, once } from '../graphs.js';

const scopes = { singleton: Singleton, request: RequestScoped };
const classOf = ({ Class }) => Class;

class Tick {
  count = 0;
}

function annotateAll(nodes, ...extras) {
  for (const { Class, lifetime, needs } of nodes) {
    const annotations = [Inject(...needs.map(classOf)), ...extras];
    if (lifetime !== 'transient') annotations.push(scopes[lifetime]());
    annotate(Class, annotations);
  }
}

function listing(nodes) {
  const bootstrap = new Bootstrap();
  for (const { Class } of nodes) bootstrap.beanClasses(Class);
  return bootstrap;
}

function bootstrapOf(nodes, ...extras) {
  annotateAll(nodes, ...extras);
  return listing(nodes);
}

function wired(container) {
  return {
    keyOf: classOf,
    get: (key) => container.get(key),
    close: () => container.close(),
    request: (keys) => container.runInRequest(() => keys.reduce((sum, key) => sum + container.get(key).hit(), 0)),
  };
}

/** Each of these is compared with the plain style, which alone is compared with all the peers. */
const styles = {
  async members(nodes) {
    for (const { Class, needs, observes } of nodes) {
      const members = { start: [PostConstruct()], stop: [PreDestroy()] };
      needs.forEach((need, index) => (members[`need${index}`] = [Inject(need.Class)]));
      if (observes) members.hear = [Observes(Tick)];
      annotate(Class, [Singleton()], members);
    }
    const container = await listing(nodes).initialize();
    const observers = nodes.filter(({ observes }) => observes).length;
    return { ...wired(container), check: () => assert.equal(container.emitter().fire(new Tick()), observers) };
  },

  async qualified(nodes) {
    const fast = qualifier('Fast')();
    const container = await bootstrapOf(nodes, fast).initialize();
    return { keyOf: classOf, get: (key) => container.get(key, fast) };
  },

  async instance(nodes) {
    const container = await bootstrapOf(nodes).initialize();
    return { keyOf: ({ Class }) => container.select(Class), get: (instance) => instance.get() };
  },

  async produceWith(nodes, { AfterBeanDiscovery, defineExtension }) {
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

  async observed(nodes, { defineExtension, ProcessAnnotatedType, ProcessBean }) {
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
export default async function prepare({ nodes }, style) {
  if (style) {
    // Imported only here, since a cold start pays for every import and a plain application needs no SPI.
    const spi = await import('sinter/spi');
    return () => styles[style](nodes, spi);
  }
  const annotateOnce = once(() => annotateAll(nodes));
  return async () => {
    annotateOnce();
    return wired(await listing(nodes).initialize());
  };
}
