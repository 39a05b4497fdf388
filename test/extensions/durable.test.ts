// What needs no engine. The rest is in test/servers/durable and test/slow/durable.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'uvu';
import { Bootstrap, Emitter, Inject, Observes, ObservesAsync, Singleton, annotate, scope, token } from 'sinter';
import { assisted } from 'sinter';
import { DeadLetters, Durable, DurableDelivery, DurableEvent } from 'sinter/durable';
import { bullmqEngine, durable, embeddedEngine } from 'sinter/durable';
import { AfterBeanDiscovery, ProcessObserverMethod, defineExtension } from 'sinter/spi';
import { During, transactions } from 'sinter/transactions';
import { beans, onlyProblem, problemsOf } from '../support/problems.js';

const folder = join(tmpdir(), `sinter-never-opened-${process.pid}`);
const engine = embeddedEngine(folder);
const app = (...classes) => beans(...classes).extensions(durable({ engine }));

@DurableEvent('order.placed')
class OrderPlaced {
  constructor(readonly id: number) {}
}

function mailer(onMethod, onClass: any[] = [Singleton()]) {
  class Mail {
    send() {}
  }
  annotate(Mail, onClass, { send: onMethod });
  return Mail;
}

const sound = () => mailer([ObservesAsync(OrderPlaced), Durable('mail')]);

test('a durable observer of an event that is not durable is a boot problem', async () => {
  class Plain {}
  class Subclass extends OrderPlaced {}
  for (const type of [Plain, Subclass, token('Contract')]) {
    const problem = new RegExp(`Mail.send.* observes ${type.name}, which is not a durable event`);
    await onlyProblem(app(mailer([ObservesAsync([OrderPlaced, type]), Durable('mail')])), problem);
  }
});

test('two observers of one name, and two events of one name, are boot problems', async () => {
  await onlyProblem(app(sound(), sound()), /are both @Durable\('mail'\)/);
  @DurableEvent('order.placed')
  class Twin {}
  @Inject(Emitter.of(Twin))
  class Sender {
    constructor(_emitter) {}
  }
  await onlyProblem(app(sound(), Sender), /OrderPlaced and Twin are both @DurableEvent\('order.placed'\)/);
});

test('an observer that an extension removes takes no name', async () => {
  const second = sound();
  const remover = defineExtension('remover', (on) =>
    on(AfterBeanDiscovery, (event, manager) => event.veto(manager.getBeans(second)[0])),
  );
  assert.deepEqual((await app(sound(), second).extensions(remover).inspect()).problems, []);
});

test('@Durable is a boot problem wherever it could not keep its promise', async () => {
  const heard = [ObservesAsync(OrderPlaced), Durable('mail')];
  await onlyProblem(app(mailer([Observes(OrderPlaced), Durable('mail')])), /synchronous.*Mark it @ObservesAsync/s);
  await onlyProblem(app(mailer([Durable('mail')])), /observes nothing/);
  await onlyProblem(app(mailer([], [Durable('mail')])), /on the class/);
  await onlyProblem(app(mailer([DurableEvent('mail')])), /belongs on the event's class/);
  await onlyProblem(app(mailer([ObservesAsync(OrderPlaced, { reception: 'ifExists' }), Durable('mail')])), /ifExists/);
  await onlyProblem(app(mailer(heard, [scope('Session', { normal: true })()])), /its bean is @Session/);
  const orCreate = ObservesAsync(OrderPlaced, { reception: 'ifExistsOrCreate' });
  await onlyProblem(app(mailer([orCreate, Durable('mail')], [Inject(assisted())])), /only a Factory can create/);
  const driver = { transaction: () => assert.fail('boot must not get this far') };
  await onlyProblem(app(mailer([...heard, During('afterFailure')])).extensions(transactions(driver)), /@During/);
  await onlyProblem(beans(sound()), /the extension "durable" was not added/);
  await onlyProblem(new Bootstrap().extensions(durable({ engine, events: [Date] })), /lists Date, which is not marked/);
});

test('an extension can make a method durable, but not a synthetic observer', async () => {
  const marker = defineExtension('marker', (on) =>
    on(ProcessObserverMethod, (event) => void event.configureObserverMethod().add(Durable('mail'))),
  );
  const plain = () => mailer([ObservesAsync(OrderPlaced)]);
  await onlyProblem(app(plain(), plain()).extensions(marker), /are both @Durable\('mail'\)/);
  const adder = defineExtension('adder', (on) =>
    on(AfterBeanDiscovery, (event) => {
      event.addObserverMethod().observedType(OrderPlaced).async().add(Durable('late')).notifyWith(assert.fail);
    }),
  );
  await onlyProblem(app(sound()).extensions(adder), /is @Durable, but synthetic/);
});

test('a container that would not store an event warns of it', async () => {
  @DurableEvent('order.rushed')
  class Rushed extends OrderPlaced {}
  @DurableEvent('parcel.packed')
  class Packed {}
  const warningsOf = async (bootstrap) => (await bootstrap.inspect()).warnings.map(({ message }) => message).join();
  assert.match(await warningsOf(app()), /no @Durable observer, so it stores no event/);
  assert.match(await warningsOf(app(sound(), Packed)), /No @Durable observer here hears Packed/);
  assert.equal(await warningsOf(app(sound(), Rushed)), '');
  assert.equal(await warningsOf(app(mailer([ObservesAsync(Rushed), Durable('mail')]), OrderPlaced)), '');
});

test('one boot reports these problems along with the others', async () => {
  const broken = mailer([Observes(OrderPlaced), Durable('mail')], [Inject(token('Absent'))]);
  assert.equal((await problemsOf(app(broken, sound()))).length, 3);
});

test('validate() opens nothing, and a discovered event class is no bean', async () => {
  const bootstrap = app(sound(), OrderPlaced, mailer([], [Inject(DeadLetters, DurableDelivery)]));
  await bootstrap.validate();
  const { exclusions } = await bootstrap.inspect();
  assert.match(exclusions[0].reason, /it is a durable event/);
  assert.equal(existsSync(folder), false);
});

test('bad arguments are named', () => {
  const mistakes: [() => unknown, RegExp][] = [
    [() => Durable('a:b'), /the name must be a string of up to 100/],
    [() => Durable('mail', { retry: 1 } as never), /has no option "retry"/],
    [() => Durable('mail', { retries: -1 }), /"retries" must be a whole number from 0/],
    [() => Durable('mail', { concurrency: 0 }), /"concurrency"/],
    [() => Durable('mail', { backoff: NaN }), /"backoff"/],
    [() => DurableEvent(undefined as never), /the name must be/],
    [() => DurableEvent('a', { version: 1.5 }), /"version"/],
    [() => DurableEvent('a', { version: 2, upgrade: {} as never }), /"upgrade" must be a function/],
    [() => DurableEvent('a', { upgrade: (fields) => fields }), /needs a "version" above 1/],
    [() => durable({} as never), /"engine" must be embeddedEngine/],
    [() => durable({ engine, work: 'no' as never }), /"work"/],
    [() => durable({ engine, events: [undefined as never] }), /"events"/],
    [() => durable({ engine, storeTimeout: Infinity }), /"storeTimeout"/],
    [() => durable({ engine, outboxTable: 'a; drop table b' }), /"outboxTable"/],
    [() => embeddedEngine(''), /must be a path/],
    [() => bullmqEngine({} as never), /"connection" must be/],
    [() => bullmqEngine({ connection: {} }), /"connection" must be/],
    [() => bullmqEngine({ connection: { host: undefined } }), /"connection" must be/],
    [() => bullmqEngine({ connection: { connectionString: undefined, max: 5 } }), /"connection" must be/],
    [() => bullmqEngine({ connection: { url: '' } }), /"connection" must be/],
    [() => bullmqEngine({ connection: 'amqp://user:secret@host' }), /^(?!.*secret).*"connection" must be/],
    [() => bullmqEngine({ connection: { isCluster: true } }), /Redis Cluster/],
    [() => bullmqEngine({ connection: 'redis://host', namespace: '' }), /"namespace"/],
    [() => bullmqEngine({ connection: 'redis://host', lockDuration: 30 }), /"lockDuration"/],
  ];
  for (const [mistake, message] of mistakes) assert.throws(mistake, { name: 'TypeError', message });
});

test.run();
