import assert from 'node:assert/strict';
import { test } from 'uvu';
import { beans, boot, onlyProblem } from '../support/problems.js';
import { evaluate } from './evaluate.js';

const binders = {
  'a getter that binds': [
    'legacy',
    '(_, key, { value }) => ({ configurable: true, get() { return value.bind(this); } })',
  ],
  'a getter that keeps its result': [
    'legacy',
    `(_, key, { value }) => ({ configurable: true, get() {
      return Object.defineProperty(this, key, { value: value.bind(this), configurable: true })[key]; } })`,
  ],
  'a getter that makes a closure': [
    'legacy',
    '(_, key, { value }) => ({ configurable: true, get() { return (...args) => value.apply(this, args); } })',
  ],
  'an initializer': [
    'standard',
    '(_, { name, addInitializer }) => void addInitializer(function () { this[name] = this[name].bind(this); })',
  ],
};

const vocabulary = `
  export const log = [];
  const Logged = S.interceptorBinding('Logged');
  @S.Interceptor() @Logged() @S.Priority(1) export class Logger {
    @S.AroundInvoke() around(call) { log.push(call.method + (call.async ? ' async' : '')); return call.proceed(); }
  }`;

for (const [form, [dialect, binder]] of Object.entries(binders)) {
  test(`an annotated method that is autobound by ${form} stays a method, in either order`, async () => {
    for (const bound of [(annotation) => `@Bind ${annotation}`, (annotation) => `${annotation} @Bind`]) {
      const { Logger, Service, log } = evaluate(
        dialect,
        `const Bind = ${binder}; ${vocabulary}
        @S.Singleton() export class Service {
          #name = 'mine';
          ${bound('@S.Inject(Number)')} wire(port) { log.push(port); }
          ${bound('@S.PostConstruct()')} async start() { await null; log.push('started'); }
          ${bound('@S.Observes(String)')} hear(text) { log.push(text); }
          ${bound('@S.Produces(Boolean)')} ready() { return true; }
          ${bound('@Logged()')} async work() { return this.#name; }
          ${bound('@S.PreDestroy()')} stop() { log.push('stopped'); }
        }`,
      );
      const container = await beans(Logger, Service).value(Number, 80).initialize();
      const { work } = await container.getAsync(Service);
      container.emitter(String).fire('heard');
      assert.deepEqual([await work(), container.get(Boolean)], ['mine', true]);
      await container.close();
      assert.deepEqual(log, [80, 'started', 'heard', 'work async', 'stopped']);
    }
  });

  if (form.includes('closure')) continue;
  test(`a binding on the class covers a method that is autobound by ${form}`, async () => {
    const { Logger, Service, log } = evaluate(
      dialect,
      `const Bind = ${binder}; ${vocabulary}
      class Base { @Bind inherited() { return this; } }
      @Logged() export class Service extends Base { @Bind own() { return this; } }`,
    );
    await using container = await boot(Logger, Service);
    for (const service of [container.get(Service), container.get(Service)]) {
      const { own, inherited } = service;
      assert.ok(own() === service && inherited() === service);
    }
    assert.deepEqual(log, ['own', 'inherited', 'own', 'inherited']);
  });
}

test('a real accessor is neither run at boot nor taken for a method', async () => {
  const { Logger, Service, Hooked, log } = evaluate(
    'legacy',
    `${vocabulary}
    const Cached = (_, key, { get }) => ({ configurable: true, get() { return get.call(this); } });
    @Logged() export class Service {
      get handler() { log.push('read'); return Math.abs.bind(null); }
      @Cached get total() { log.push('read'); return 1; }
    }
    export class Hooked { @S.PostConstruct() get start() { return () => {}; } }`,
  );
  await using container = await boot(Logger, Service);
  const service = container.get(Service);
  assert.deepEqual(log, []);
  assert.deepEqual([service.handler(-2), service.total, log], [2, 1, ['read', 'read']]);
  await onlyProblem(beans(Hooked), /bears @PostConstruct, but is not a method/);
});

const tracers = {
  legacy: '(_, key, descriptor) => { const { value } = descriptor; descriptor.value = traced(key, value); }',
  standard: '(value, { name }) => traced(name, value)',
};

for (const [dialect, tracer] of Object.entries(tracers)) {
  test(`INJ-12 ${dialect}: the container calls a traced method through its wrapper, in either order`, async () => {
    for (const wrapped of [(annotation) => `@Trace ${annotation}`, (annotation) => `${annotation} @Trace`]) {
      const { Logger, Service, log } = evaluate(
        dialect,
        `${vocabulary}
        const traced = (name, method) => function (...args) { log.push('span ' + name); return method.apply(this, args); };
        const Trace = ${tracer};
        @S.Singleton() @S.Eager() export class Service {
          ${wrapped('@S.PostConstruct() @S.Async()')} async start() { await null; log.push('started'); }
          ${wrapped('@S.Observes(String, { inject: [Number] })')} hear(text, port) { log.push(text + port); }
          ${wrapped('@Logged() @S.Async()')} async work() {}
        }`,
      );
      await using container = await beans(Logger, Service).value(Number, 80).initialize();
      container.emitter(String).fire('port ');
      await container.get(Service).work();
      assert.deepEqual(log, ['span start', 'started', 'span hear', 'port 80', 'work async', 'span work']);
    }
  });
}

test.run();
