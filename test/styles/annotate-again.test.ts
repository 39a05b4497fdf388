import assert from 'node:assert/strict';
import { test } from 'uvu';
import { annotate, annotation, dep, forward, Inject, Named, Observes, Produces, Singleton, token } from 'sinter';
import { beans, boot, onlyProblem } from '../support/problems.js';

async function valuesOn(type, annotationType) {
  await using container = await boot();
  return container.beanManager
    .createAnnotatedType(type)
    .getAll(annotationType)
    .map(({ value }) => value);
}

test('INJ-11 the same annotate() call made twice doubles nothing', async () => {
  const heard: string[] = [];
  class Clock {}
  class Service {
    clock;
    constructor(readonly port) {}
    hear(text) {
      heard.push(text);
    }
    static ready() {
      return true;
    }
  }
  for (let run = 0; run < 2; run++) {
    annotate(
      Service,
      [Singleton(), Named('main'), Inject(dep(Number, Named('port')))],
      { clock: [Inject(forward(() => Clock))], hear: [Observes(String, { inject: [dep(Clock)] })] },
      { ready: [Produces(Boolean)] },
    );
  }
  await using container = await beans(Clock, Service).value(Number, 80, Named('port')).initialize();
  container.emitter(String).fire('once');
  const { port, clock } = container.get(Service);
  assert.deepEqual([port, clock instanceof Clock, container.get(Boolean), heard], [80, true, true, ['once']]);
  assert.equal(container.beanManager.createAnnotatedType(Service).annotations.length, 3);
});

test('a file that runs anew points the annotations of a kept class at its new tokens and classes', async () => {
  class Library {
    port;
    clock;
  }
  const run = () => {
    const Port = token<number>('Port');
    class Clock {}
    annotate(Library, [], { port: [Inject(Port)], clock: [Inject(Clock)] });
    return { Port, Clock };
  };
  run();
  const { Port, Clock } = run();
  await using container = await beans(Library, Clock).value(Port, 80).initialize();
  assert.equal(container.get(Library).port, 80);
  assert.ok(container.get(Library).clock instanceof Clock);
});

test('a further call adds what differs, and keeps the order', async () => {
  const Check = annotation<unknown>('Check', { repeatable: true });
  class Form {}
  const checks = [1, 2].map((limit) => () => limit);
  const values = [{ max: 1 }, { max: 2 }, ...checks, new Date(0), new Date(1)];
  for (const value of [...values, { max: 1 }, checks[0]]) annotate(Form, [Check(value)]);
  assert.deepEqual(await valuesOn(Form, Check), values);
});

test('two different roles from two calls are still a problem', async () => {
  class Service {
    hear() {}
  }
  for (const event of [String, Number]) annotate(Service, [], { hear: [Observes(event)] });
  await onlyProblem(beans(Service), /more than one role/);
});

test.run();
