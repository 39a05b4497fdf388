import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  Any,
  ApplicationScoped,
  Default,
  Destroyed,
  Emitter,
  EventMetadata,
  Factory,
  Initialized,
  Inject,
  Observes,
  ObservesAsync,
  ObservesFilter,
  PreDestroy,
  Priority,
  Produces,
  qualifier,
  RequestScoped,
  ScopeEvent,
  Shutdown,
  Singleton,
  Startup,
  token,
  assisted,
} from 'sinter';
import { AfterBeanDiscovery } from 'sinter/spi';
import { extended, kindsOf } from '../support/extended.js';
import { settle } from '../support/gate.js';
import { beans, boot, onlyProblem, rejection, thrown } from '../support/problems.js';

class Order {
  notes: string[] = [];
}
class RushOrder extends Order {}
const Paid = qualifier('Paid');
const Region = qualifier<string>('Region');

test('EVT-01 observers match the runtime class of the payload and its supertypes', async () => {
  class Desk {
    @Observes(RushOrder) rush(order: Order) {
      order.notes.push('rush');
    }
    @Observes(Order) order(order: Order) {
      order.notes.push('order');
    }
    @Observes(Date) unrelated() {
      assert.fail('not an order');
    }
  }
  await using container = await boot(Desk);
  const [plain, rush] = [new Order(), new RushOrder()];
  container.emitter(Order).fire(plain);
  container.emitter(Order).fire(rush);
  assert.deepEqual(plain.notes, ['order']);
  assert.deepEqual(rush.notes, ['rush', 'order']);
});

test("EVT-01 a plain object is fired as the emitter's token type, and Object sees everything", async () => {
  const Message = token<{ text: string }>('Message');
  const Alert = token<{ text: string }>('Alert', { extends: [Message] });
  const heard: unknown[] = [];
  class Pager {
    @Observes(Alert) alert() {
      heard.push('alert');
    }
    @Observes(Message) message() {
      heard.push('message');
    }
    @Observes(Object) anything() {
      heard.push('anything');
    }
  }
  await using container = await boot(Pager);
  heard.length = 0;
  container.emitter(Alert).fire({ text: 'fire' });
  assert.deepEqual(heard.splice(0), ['alert', 'message', 'anything']);
  container.emitter().fire({ text: 'untyped' });
  container.emitter(String).fire('a primitive');
  assert.deepEqual(heard, ['anything', 'anything']);
});

test('EVT-01 an observer of several types hears each, and an event of both once', async () => {
  class Log {
    @Observes([Order, RushOrder, Date]) on() {}
  }
  await using container = await boot(Log);
  assert.deepEqual(
    [new RushOrder(), new Date(), new Map()].map((event) => container.emitter().fire(event)),
    [1, 1, 0],
  );
});

test("EVT-02 an observer fires when its qualifiers are a subset of the event's", async () => {
  class Desk {
    @Observes(Order) bare(order: Order) {
      order.notes.push('bare');
    }
    @Observes(Order) @Any() any(order: Order) {
      order.notes.push('any');
    }
    @Observes(Order) @Paid() paid(order: Order) {
      order.notes.push('paid');
    }
    @Observes(Order) @Paid() @Region('eu') both(order: Order) {
      order.notes.push('both');
    }
  }
  await using container = await boot(Desk);
  const notesFrom = (emitter: Emitter<Order>) => {
    const order = new Order();
    emitter.fire(order);
    return order.notes;
  };
  const paid = container.emitter(Order, Paid());
  assert.deepEqual(notesFrom(paid.select(Region('eu'))), ['bare', 'any', 'paid', 'both']);
  assert.deepEqual(notesFrom(paid.select(Region('us'))), ['bare', 'any', 'paid']);
  assert.deepEqual(notesFrom(paid), ['bare', 'any', 'paid']);
  assert.deepEqual(notesFrom(container.emitter(Order)), ['bare', 'any']);
});

test('EVT-03 a @Default observer hears only events with no qualifier or with @Default', async () => {
  class Desk {
    @Observes(Order) @Default() on() {}
  }
  @Inject(Emitter.of(Order))
  class Shop {
    constructor(readonly orders: Emitter<Order>) {}
  }
  await using container = await boot(Desk, Shop);
  for (const orders of [container.emitter(Order), container.get(Shop).orders]) {
    assert.equal(orders.fire(new Order()), 1);
    assert.equal(orders.select(Default()).fire(new Order()), 1);
    assert.equal(orders.select(Default(), Paid()).fire(new Order()), 1);
    assert.equal(orders.select(Paid()).fire(new Order()), 0);
  }
});

test('EVT-04 fire reaches sync observers, fireAsync both kinds unless told otherwise', async () => {
  class Desk {
    @ObservesAsync(Order) @Priority(1) later(order: Order) {
      order.notes.push('async');
    }
    @Observes(Order) @Priority(2) now(order: Order) {
      order.notes.push('sync');
    }
  }
  await using container = await boot(Desk);
  const orders = container.emitter(Order);
  const [fired, both] = [new Order(), new Order()];
  assert.equal(orders.fire(fired), 1);
  const delivery = orders.fireAsync(both);
  assert.deepEqual(both.notes, ['sync']);
  await delivery;
  await settle();
  assert.deepEqual(both.notes, ['sync', 'async']);
  assert.deepEqual(fired.notes, ['sync']);
  assert.deepEqual((await orders.fireAsync(new Order(), { syncObservers: false })).notes, ['async']);
});

test("EVT-05 observers run in one ascending sequence, by the method's priority", async () => {
  class First {
    @Observes(Order) @Priority(2501) late(order: Order) {
      order.notes.push('2501');
    }
    @Observes(RushOrder) unstated(order: Order) {
      order.notes.push('first default');
    }
    @Observes(RushOrder) @Priority(10) early(order: Order) {
      order.notes.push('10');
    }
  }
  @Priority(1)
  class Second {
    @Observes(Order) unstated(order: Order) {
      order.notes.push('second default');
    }
    @Observes(Order) @Priority(2499) middle(order: Order) {
      order.notes.push('2499');
    }
    @Observes(Order) @Priority(-5) earliest(order: Order) {
      order.notes.push('-5');
    }
  }
  await using container = await boot(First, Second);
  const order = new RushOrder();
  container.emitter().fire(order);
  assert.deepEqual(order.notes, ['-5', '10', '2499', 'first default', 'second default', '2501']);
});

test("EVT-06 sync observers use the caller's request and share the payload", async () => {
  @RequestScoped()
  class User {
    name = 'nobody';
  }
  class Desk {
    @Observes(Order, { inject: [User] }) sign(order: Order, user: User) {
      order.notes.push(user.name);
    }
    @Observes(Order) repeat(order: Order) {
      order.notes.push(`after ${order.notes[0]}`);
    }
  }
  await using container = await boot(User, Desk);
  await container.runInRequest(() => {
    container.get(User).name = 'caller';
    const order = new Order();
    container.emitter(Order).fire(order);
    assert.deepEqual(order.notes, ['caller', 'after caller']);
  });
});

test('EVT-07 the first sync observer to throw stops the delivery', async () => {
  const failure = new Error('out of stock');
  class Desk {
    @Observes(Order) refuse() {
      throw failure;
    }
    @Observes(Order) next(order: Order) {
      order.notes.push('sync');
    }
    @ObservesAsync(Order) later(order: Order) {
      order.notes.push('async');
    }
  }
  await using container = await boot(Desk);
  const order = new Order();
  assert.equal(
    thrown(() => container.emitter(Order).fire(order)),
    failure,
  );
  const error = await rejection(container.emitter(Order).fireAsync(order));
  assert.ok(error instanceof AggregateError);
  assert.deepEqual(error.errors, [failure]);
  await settle();
  assert.deepEqual(order.notes, []);
});

test('EVT-07 an async method under @Observes is a problem that points to @ObservesAsync', async () => {
  class Desk {
    @Observes(Order) async ship() {}
  }
  await onlyProblem(beans(Desk), /Desk\.ship/, /ObservesAsync/);
  class Tracer {
    @Observes(ScopeEvent) @Initialized(RequestScoped) async opened() {}
  }
  await onlyProblem(beans(Tracer), /Tracer\.opened/);
});

test('EVT-07 boot and close await async observers of their own events', async () => {
  const log: string[] = [];
  const slowly = async (entry: string) => {
    await settle();
    log.push(entry);
  };
  class Server {
    @Observes(ScopeEvent) @Initialized(ApplicationScoped) async opened() {
      await slowly('initialized');
    }
    @Observes(Startup) async start() {
      await slowly('startup');
    }
    @Observes(Shutdown) async stop() {
      await slowly('shutdown');
    }
    @Observes(ScopeEvent) @Destroyed(ApplicationScoped) static async closed() {
      await slowly('destroyed');
    }
  }
  const container = await boot(Server);
  assert.deepEqual(log.splice(0), ['initialized', 'startup']);
  await container.close();
  assert.deepEqual(log, ['shutdown', 'destroyed']);
});

test('EVT-07 a rejected promise from a sync observer goes to onError', async () => {
  const failure = new Error('late');
  const errors: unknown[] = [];
  class Desk {
    @Observes(Order) promises() {
      return Promise.reject(failure);
    }
    @Observes(Order) next() {}
  }
  await using container = await beans(Desk)
    .onError((error) => errors.push(error))
    .initialize();
  assert.equal(container.emitter(Order).fire(new Order()), 2);
  await settle();
  assert.deepEqual(errors, [failure]);
});

test('EVT-14 a missing payload or a bad option is a TypeError', async () => {
  class Desk {
    @Observes(Order) on(order: Order) {
      order.notes.push('heard');
    }
  }
  await using container = await boot(Desk);
  const orders = container.emitter(Order);
  for (const payload of [null, undefined]) {
    assert.throws(() => orders.fire(payload as never), TypeError);
    await assert.rejects(orders.fireAsync(payload as never), TypeError);
  }
  const order = new Order();
  const badOptions = [
    { mode: 'eager' },
    { concurrency: 0 },
    { concurrency: 1.5 },
    { timeout: -1 },
    { timeout: NaN },
    { timeout: '5' },
    { signal: {} },
    { syncObservers: 'no' },
  ];
  for (const options of badOptions) {
    const message = new RegExp(Object.keys(options)[0]!);
    await assert.rejects(orders.fireAsync(order, options as never), { name: 'TypeError', message });
  }
  assert.deepEqual(order.notes, []);
});

test('EVT-14 falsy payloads other than null and undefined are delivered', async () => {
  const heard: number[] = [];
  class Meter {
    @Observes(Number) on(value: number) {
      heard.push(value);
    }
  }
  await using container = await boot(Meter);
  container.emitter(Number).fire(0);
  assert.equal(await container.emitter(Number).fireAsync(0), 0);
  assert.deepEqual(heard, [0, 0]);
});

for (const Scope of [ApplicationScoped, Singleton]) {
  for (const reception of [undefined, 'always', 'ifExistsOrCreate'] as const) {
    test(`EVT-15 reception ${reception ?? 'by default'} creates a @${Scope.name} bean once`, async () => {
      @Scope()
      class Desk {
        count = 0;
        @Observes(Order, { reception }) on() {
          this.count++;
        }
      }
      await using container = await boot(Desk);
      container.emitter().fire(new Order());
      container.emitter().fire(new Order());
      assert.equal(container.get(Desk).count, 2);
    });
  }
}

test('EVT-15 ifExists notifies only an instance that is there, and a proxy is not one', async () => {
  @ApplicationScoped()
  class Desk {
    count = 0;
    @Observes(Order, { reception: 'ifExists' }) on() {
      this.count++;
    }
  }
  await using container = await boot(Desk);
  const desk = container.get(Desk);
  assert.equal(container.emitter().fire(new Order()), 0);
  assert.equal(desk.count, 0);
  assert.equal(container.emitter().fire(new Order()), 1);
  assert.equal(desk.count, 1);
  await container.destroy(desk);
  assert.equal(container.emitter().fire(new Order()), 0);
});

for (const reception of ['ifExists', 'ifExistsOrCreate'] as const) {
  test(`EVT-16 ${reception} notifies every live dependent, factory-made ones too, until destroyed`, async () => {
    class Viewer {
      count = 0;
      @Observes(Order, { reception }) on() {
        this.count++;
      }
    }
    class Editor {
      count = 0;
      @Observes(Order, { reception }) on() {
        this.count++;
      }
    }
    @Inject(Viewer, Factory.of(Editor))
    class Desktop {
      constructor(
        readonly viewer: Viewer,
        readonly editors: Factory<Editor>,
      ) {}
    }
    await using container = await boot(Viewer, Editor, Desktop);
    const desktop = container.get(Desktop);
    const [viewer, first, second] = [container.get(Viewer), desktop.editors.create(), desktop.editors.create()];
    assert.equal(container.emitter().fire(new Order()), 4);
    await container.destroy(viewer);
    await desktop.editors.destroy(first);
    assert.equal(container.emitter().fire(new Order()), 2);
    assert.deepEqual(
      [desktop.viewer, viewer, first, second].map(({ count }) => count),
      [2, 1, 1, 2],
    );
  });
}

test('EVT-16 with no live dependent, ifExists notifies nobody and ifExistsOrCreate makes one', async () => {
  class Passive {
    @Observes(Order, { reception: 'ifExists' }) on(order: Order) {
      order.notes.push('passive');
    }
  }
  class Active {
    @Observes(Order, { reception: 'ifExistsOrCreate' }) on(order: Order) {
      order.notes.push('active');
    }
  }
  await using container = await boot(Passive, Active);
  const order = new Order();
  assert.equal(container.emitter().fire(order), 1);
  assert.deepEqual(order.notes, ['active']);
});

test('EVT-16 an event never creates an assisted class, but reaches those that exist', async () => {
  @Inject(assisted<string>())
  class Editor {
    constructor(readonly title: string) {}
    @Observes(Order, { reception: 'ifExistsOrCreate' }) on(order: Order) {
      order.notes.push(this.title);
    }
  }
  class Desktop {
    @Inject(Factory.of(Editor, assisted<string>())) editors!: Factory<Editor, [string]>;
  }
  await using container = await boot(Editor, Desktop);
  const order = new Order();
  assert.equal(container.emitter().fire(order), 0);
  const editor = container.get(Desktop).editors.create('draft');
  container.emitter().fire(order);
  assert.deepEqual(order.notes, [editor.title]);

  class Insistent extends Editor {
    @Observes(Date) tick() {}
  }
  await onlyProblem(beans(Insistent), /Insistent\.tick/, /'ifExists'/);
});

test('EVT-16 filters must agree on every id that event and observer share', async () => {
  class Changed {
    @ObservesFilter('connection') connection: string;
    @ObservesFilter('table') table: string;
    @ObservesFilter('only on the event') user = 'admin';
    constructor(connection: string, table: string) {
      this.connection = connection;
      this.table = table;
    }
  }
  class Grid {
    @ObservesFilter('connection') source = '';
    @ObservesFilter('table') shows = '';
    @ObservesFilter('only on the observer') zoom = 1;
    count = 0;
    @Observes([Changed, Order], { reception: 'ifExists' }) on() {
      this.count++;
    }
  }
  await using container = await boot(Grid);
  const open = (source: string, shows: string) => Object.assign(container.get(Grid), { source, shows });
  const grids = [open('main', 'users'), open('main', 'orders'), open('backup', 'users')];
  assert.equal(container.emitter().fire(new Changed('main', 'users')), 1);
  assert.equal(container.emitter().fire(new Order()), 3);
  assert.deepEqual(
    grids.map(({ count }) => count),
    [2, 1, 1],
  );
});

test('EVT-17 an instance observer of an inactive scope is skipped, a static one runs', async () => {
  @RequestScoped()
  class Desk {
    @Observes(Order) @Priority(1) instance(order: Order) {
      order.notes.push('instance');
    }
    @Observes(Order, { reception: 'ifExists' }) @Priority(2) existing(order: Order) {
      order.notes.push('existing');
    }
    @Observes(Order) @Priority(3) static always(order: Order) {
      order.notes.push('static');
    }
  }
  await using container = await boot(Desk);
  const [outside, inside] = [new Order(), new Order()];
  assert.equal(container.emitter().fire(outside), 1);
  await container.runInRequest(() => container.emitter().fire(inside));
  assert.deepEqual(outside.notes, ['static']);
  assert.deepEqual(inside.notes, ['instance', 'existing', 'static']);
});

test('EVT-18 a dependent observer bean lives for one notification, also if it throws', async () => {
  const log: string[] = [];
  let made = 0;
  class Desk {
    id = ++made;
    @Observes(String) on(what: string) {
      log.push(`${what} ${this.id}`);
      if (what === 'bad') throw new Error(what);
    }
    @ObservesAsync(Order) async later() {
      await settle();
      log.push(`async ${this.id}`);
    }
    @PreDestroy() gone() {
      log.push(`destroy ${this.id}`);
    }
  }
  await using container = await boot(Desk);
  container.emitter(String).fire('good');
  assert.throws(() => container.emitter(String).fire('bad'), { message: 'bad' });
  await container.emitter().fireAsync(new Order());
  assert.deepEqual(log, ['good 1', 'destroy 1', 'bad 2', 'destroy 2', 'async 3', 'destroy 3']);
});

test('EVT-19 other parameters are injected for each call, and dependent ones destroyed after it', async () => {
  const log: string[] = [];
  let made = 0;
  class Pen {
    id = ++made;
    @PreDestroy() gone() {
      log.push(`destroy ${this.id}`);
    }
  }
  @Singleton()
  class Ledger {
    @PreDestroy() gone() {
      log.push('destroy ledger');
    }
  }
  @Singleton()
  class Desk {
    @Observes(Order, { inject: [Pen, Ledger] }) on(_: Order, pen: Pen) {
      log.push(`sync ${pen.id}`);
    }
    @ObservesAsync(Order, { inject: [Pen] }) async later(_: Order, pen: Pen) {
      await settle();
      log.push(`async ${pen.id}`);
    }
  }
  await using container = await boot(Pen, Ledger, Desk);
  container.emitter().fire(new Order());
  await container.emitter().fireAsync(new Order());
  assert.deepEqual(log, ['sync 1', 'destroy 1', 'sync 2', 'destroy 2', 'async 3', 'destroy 3']);
});

test('EVT-20 EventMetadata gives the type, the qualifiers and the firing injection point', async () => {
  const seen: EventMetadata[] = [];
  class Desk {
    @Observes(Order, { inject: [EventMetadata] }) on(_: Order, metadata: EventMetadata) {
      seen.push(metadata);
    }
  }
  class Shop {
    @Inject(Emitter.of(Order, Paid())) orders!: Emitter<Order>;
  }
  await using container = await boot(Desk, Shop);
  container.get(Shop).orders.select(Region('eu')).fire(new RushOrder());
  container.emitter(Order).fire(new Order());
  const [injected, direct] = seen;
  assert.equal(injected!.type, RushOrder);
  assert.deepEqual(kindsOf(injected!.qualifiers), ['Any', 'Paid', 'Region']);
  assert.equal(injected!.injectionPoint?.member, 'orders');
  assert.equal(injected!.injectionPoint?.bean?.beanClass, Shop);
  assert.equal(direct!.injectionPoint, undefined);
});

test('EVT-20 injecting EventMetadata anywhere but into an observer is a problem', async () => {
  class InField {
    @Inject(EventMetadata) metadata!: EventMetadata;
  }
  @Inject(EventMetadata)
  class InConstructor {
    constructor(readonly metadata: EventMetadata) {}
  }
  class InProducer {
    @Produces(Date, { inject: [EventMetadata] }) date(_metadata: EventMetadata) {
      return new Date();
    }
  }
  for (const misuse of [InField, InConstructor, InProducer]) {
    await onlyProblem(beans(misuse), /EventMetadata/, new RegExp(misuse.name));
  }
});

test('EVT-21 a method with two events, or both sync and async, is a problem', async () => {
  class Both {
    @Observes(Order) @ObservesAsync(Order) on() {}
  }
  await onlyProblem(beans(Both), /Both\.on/);

  class Two {
    on(_order: Order, _date: Date) {}
  }
  // What `on(@Observes(Order) order, @Observes(Date) date)` compiles to under legacy decorators.
  (Observes(Order) as ParameterDecorator)(Two.prototype, 'on', 0);
  (Observes(Date) as ParameterDecorator)(Two.prototype, 'on', 1);
  await onlyProblem(beans(Two), /Two\.on/);
});

test('EVT-22 firing Startup, Shutdown or a lifecycle event is a TypeError, from an extension too', async () => {
  const reserved: object[] = [];
  class Keeper {
    @Observes(Startup) on(event: Startup) {
      reserved.push(event);
    }
  }
  let fromExtension: unknown;
  await using container = await extended([Keeper], (on) => {
    on(AfterBeanDiscovery, (event, manager) => {
      reserved.push(event);
      fromExtension = thrown(() => manager.emitter().fire(event));
    });
  }).initialize();
  assert.ok(fromExtension instanceof TypeError);
  assert.equal(reserved.length, 2);
  for (const event of [...reserved, Object.create(Shutdown.prototype) as object]) {
    assert.throws(() => container.emitter().fire(event), TypeError);
    await assert.rejects(container.emitter().fireAsync(event), TypeError);
  }
});

test('countObservers counts without notifying', async () => {
  class Desk {
    @Observes(Order) any(order: Order) {
      order.notes.push('heard');
    }
    @Observes(RushOrder) rush() {}
    @Observes(Order) @Paid() paid() {}
  }
  await using container = await boot(Desk);
  const order = new RushOrder();
  assert.equal(container.emitter().countObservers(new Order()), 1);
  assert.equal(container.emitter(Order, Paid()).countObservers(order), 3);
  assert.deepEqual(order.notes, []);
});

test.run();
