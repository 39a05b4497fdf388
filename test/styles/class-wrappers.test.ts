import assert from 'node:assert/strict';
import { test } from 'uvu';
import { annotate, Bootstrap, Inject, Named, PostConstruct, Produces, Singleton, Vetoed } from 'sinter';
import { boot } from '../support/problems.js';
import { evaluate } from './evaluate.js';

const wrappers = {
  'a nameless subclass': 'C => class extends C {}',
  'a subclass with a constructor': 'C => class extends C { constructor(...args) { super(...args); } }',
  'a subclass that takes the name': `C => Object.defineProperty(class Logged extends C {}, 'name', { value: C.name })`,
  'a function with the same prototype':
    'C => { function Logged(...args) { return new C(...args); } Logged.prototype = C.prototype; return Logged; }',
  'a function that becomes the constructor': `C => { function Logged(...args) { return new C(...args); }
    Logged.prototype = C.prototype; C.prototype.constructor = Logged; return Logged; }`,
  'a function that inherits the statics': `C => { function Logged(...args) { return new C(...args); }
    Logged.prototype = C.prototype; return Object.setPrototypeOf(Logged, C); }`,
  'a proxy':
    'C => new Proxy(C, { construct: (target, args, newTarget) => Reflect.construct(target, args, newTarget) })',
};
const orders = {
  above: '@Wrap @S.Singleton() @S.Named() @S.Implements(Api) @S.Inject(Clock)',
  below: '@S.Singleton() @S.Named() @S.Implements(Api) @S.Inject(Clock) @Wrap',
  'twice among': '@S.Singleton() @Wrap @S.Named() @S.Implements(Api) @Wrap @S.Inject(Clock)',
};

for (const dialect of ['legacy', 'standard']) {
  for (const [form, wrapper] of Object.entries(wrappers)) {
    test(`INJ-12 ${dialect}: a class decorator that returns ${form} keeps every annotation`, async () => {
      for (const [order, decorators] of Object.entries(orders)) {
        const app = evaluate(
          dialect,
          `const Wrap = ${wrapper};
          export const Api = S.token('Api'), log = [];
          @S.Singleton() export class Clock {}
          class Base { @S.PostConstruct() first() { log.push('base'); } }
          ${decorators} export class Service extends Base {
            @S.Inject(Clock) field;
            constructor(clock) { super(); this.clock = clock; }
            @S.PostConstruct() second() { log.push('own'); }
            @S.Produces(Number) port() { return 80; }
            @S.Observes(String) hear(text) { log.push(text); }
            @S.AroundInvoke() watch(call) { return call.method === 'work' ? 'intercepted' : call.proceed(); }
            work() {}
          }`,
        );
        await using container = await new Bootstrap().modules(app).initialize();
        const [service, clock] = [container.get(app.Service), container.get(app.Clock)];
        container.emitter(String).fire('heard');
        assert.deepEqual(
          {
            order,
            injected: [service.clock === clock, service.field === clock],
            found: container.get(app.Api, Named('service')) === service,
            port: container.get(Number),
            work: service.work(),
            log: app.log,
          },
          { order, injected: [true, true], found: true, port: 80, work: 'intercepted', log: ['base', 'own', 'heard'] },
        );
      }
    });

    test(`${dialect}: ${form} can be extended and specialized`, async () => {
      const { Clock, Mailer, Loud, Heir } = evaluate(
        dialect,
        `const Wrap = ${wrapper};
        export class Clock {}
        @Wrap @S.Named('mail') @S.Singleton() export class Mailer { @S.Inject(Clock) clock; }
        ${form.includes('takes the name') && dialect === 'standard' ? '' : '@Wrap'}
        @S.Specializes() export class Loud extends Mailer {}
        export class Heir extends Mailer {}`,
      );
      await using specialized = await boot(Clock, Mailer, Loud);
      assert.equal(specialized.get(Mailer, Named('mail')), specialized.get(Loud));
      await using extended = await boot(Clock, Heir);
      assert.ok(extended.get(Heir).clock instanceof Clock);
      assert.deepEqual(extended.beanManager.getBeansByName('mail'), []);
    });
  }
}

test('a wrapper of a class that annotate() described keeps its annotations', async () => {
  class Report {
    constructor(readonly port) {}
  }
  const Wrapped = new Proxy(annotate(Report, [Singleton(), Inject(Number)]), {});
  await using container = await new Bootstrap().beanClasses(Wrapped).value(Number, 80).initialize();
  assert.equal(container.get(Wrapped).port, 80);
  assert.equal(container.get(Wrapped), container.get(Wrapped));
});

test('a subclass that someone wrote is not taken for a wrapper', async () => {
  const { Base, subclasses } = evaluate(
    'legacy',
    `@S.Named('base') export class Base { @S.Produces(Number) port = 80; }
    const Renamed = Base;
    const namesake = () => { @S.Singleton() class Base extends Renamed { @S.PostConstruct() start() {} } return Base; };
    export const subclasses = [class extends Base {}, class Heir extends Renamed {}, namesake()];`,
  );
  await using container = await boot(Base, ...subclasses);
  assert.equal(container.beanManager.getBeansByName('base').length, 1);
  assert.equal(container.get(Number), 80);
});

for (const dialect of ['legacy', 'standard']) {
  test(`${dialect}: a mixin that extends its argument keeps annotations, and its overrides count`, async () => {
    const { Clock, Order, log } = evaluate(
      dialect,
      `export const log = [];
      export class Clock {}
      @S.Singleton() class Entity { @S.PostConstruct() load() { log.push('load'); } @S.PostConstruct() check() { log.push('check'); } }
      function Stamped(Base) { class Stamps extends Base { @S.Inject(Clock) clock; } return Stamps; }
      const Unchecked = (Base) => class extends Base { check() { log.push('unchecked'); } };
      export class Order extends Stamped(Unchecked(Entity)) {}`,
    );
    await using container = await boot(Clock, Order);
    assert.ok(container.get(Order).clock instanceof Clock);
    assert.equal(container.get(Order), container.get(Order));
    assert.deepEqual(log, ['load']);
  });
}

test('a mixin that copies methods needs annotate() on the class that receives them', async () => {
  @Vetoed()
  class Ports {
    @Produces(Number) port() {
      return 80;
    }
    @PostConstruct() start() {}
  }
  class Server {}
  Object.assign(Server.prototype, { port: Reflect.get(Ports.prototype, 'port') });
  await using bare = await boot(Server);
  assert.ok(bare.select(Number).isUnsatisfied());
  await using annotated = await boot(annotate(Server, [], { port: [Produces(Number)] }));
  assert.equal(annotated.get(Number), 80);
});

test.run();
