import 'reflect-metadata';
import { Injectable, Module, Scope } from '@nestjs/common';
import { ContextIdFactory, NestFactory } from '@nestjs/core';
import { createFactories, once } from '../graphs.js';

const scopes = { singleton: Scope.DEFAULT, transient: Scope.TRANSIENT, request: Scope.REQUEST };
const classOf = ({ Class }) => Class;

/** @type {import('../subjects/containers.js').Prepare} */
export default function prepare({ nodes, roots }, style) {
  const factories = style === 'factories' && createFactories(nodes);
  const providerOf = (node) => {
    const scope = scopes[node.lifetime];
    const inject = node.needs.map(classOf);
    if (factories) return { provide: node.Class, useFactory: factories.get(node), inject, scope };
    Reflect.defineMetadata('design:paramtypes', inject, node.Class);
    Injectable({ scope })(node.Class);
    return node.Class;
  };
  class Application {}
  const annotateAll = once(() => Module({ providers: nodes.map(providerOf) })(Application));
  return async () => {
    annotateAll();
    const context = await NestFactory.createApplicationContext(Application, { logger: false, abortOnError: false });
    // Nest hands out anything but a singleton through resolve(), which is asynchronous.
    const async = roots[0].lifetime !== 'singleton';
    return {
      keyOf: classOf,
      get: async ? (key) => context.resolve(key) : (key) => context.get(key),
      async,
      async request(keys) {
        const id = ContextIdFactory.create();
        let hits = 0;
        for (const key of keys) hits += (await context.resolve(key, id)).hit();
        return hits;
      },
    };
  };
}
