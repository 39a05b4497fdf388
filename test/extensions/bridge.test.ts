import assert from 'node:assert/strict';
import { Container as Inversify } from 'inversify';
import {
  Bootstrap,
  Implements,
  Inject,
  Instance,
  Named,
  PreDestroy,
  RequestScoped,
  Singleton,
  all,
  dep,
  optional,
  token,
} from 'sinter';
import { borrow, nestProviders } from 'sinter/bridge';
import { ConfigProperty, config } from 'sinter/config';
import { DefaultBean, defaults } from 'sinter/defaults';
import { container as tsyringe } from 'tsyringe';
import { test } from 'uvu';
import { beans, onlyProblem } from '../support/problems.js';

let log: string[] = [];
test.before.each(() => void (log = []));

const MAILER = Symbol('mailer');
const Mailer = token.for<any>(MAILER);
const Region = token.for<string>('region');

class Database {
  @PreDestroy() stop() {
    log.push('stopped');
  }
  close() {
    log.push('closed');
  }
}
class SmtpMailer {}

@Singleton()
@Inject(Database, Mailer, Region)
class Orders {
  constructor(
    readonly database: Database,
    readonly mailer: unknown,
    readonly region: string,
  ) {}
}

const from = (old: Inversify, types?: any[]) =>
  borrow({ has: (key) => old.isBound(key), get: (key) => old.get(key), types });

function inversify(): Inversify {
  const old = new Inversify();
  old.bind(Database).toSelf().inSingletonScope();
  old.bind(MAILER).to(SmtpMailer);
  old.bind('region').toConstantValue('north');
  return old;
}

test('InversifyJS lends by class, symbol and string, keeps its scopes, and gets beans back', async () => {
  const old = inversify();
  const container = beans(Orders).extensions(from(old)).initializeSync();
  old.bind(Orders).toDynamicValue(() => container.get(Orders));
  const orders = old.get(Orders);
  assert.equal(orders, container.get(Orders));
  assert.equal(orders.database, old.get(Database));
  assert.ok(orders.mailer instanceof SmtpMailer && orders.mailer !== container.get(Mailer));
  assert.equal(orders.region, 'north');
  await container.destroy(container.get(Database));
  await container.close();
  assert.deepEqual(log, []);
});

test('so does tsyringe', async () => {
  const old = tsyringe.createChildContainer();
  old.registerSingleton(Database).register(MAILER, { useClass: SmtpMailer }).register('region', { useValue: 'north' });
  const container = beans(Orders)
    .extensions(borrow({ has: (key) => old.isRegistered(key, true), get: (key) => old.resolve(key) }))
    .initializeSync();
  old.register(Orders, { useFactory: () => container.get(Orders) });
  const orders = old.resolve(Orders);
  assert.equal(orders, container.get(Orders));
  assert.equal(orders.database, old.resolve(Database));
  assert.deepEqual([orders.mailer, orders.region], [new SmtpMailer(), 'north']);
  await container.close();
  assert.deepEqual(log, []);
});

test('boot asks once for each missing type, after settings and default beans, and fetches nothing', async () => {
  @DefaultBean()
  @Implements(Mailer)
  class Outbox {
    @Inject(Number) @ConfigProperty({ name: 'port' }) port!: number;
    @Inject(Region) region!: string;
  }
  const asked: unknown[] = [];
  const lender = borrow({ has: (key) => asked.push(key) > 0, get: () => assert.fail('fetched') });
  await beans(Orders, Outbox)
    .extensions(lender, defaults(), config({ env: { PORT: '25' } }))
    .validate();
  assert.deepEqual(asked, [Database, 'region']);
});

test('what neither has is a problem, as is a qualified dependency or a token without a key', async () => {
  const old = inversify();
  old.unbind('region');
  await onlyProblem(beans(Orders).extensions(from(old)), /UNSATISFIED.*region/, /Orders, constructor parameter 3/);
  const anything = borrow({ has: () => true, get: () => 1 });
  await onlyProblem(
    new Bootstrap().factory(Region, [dep(Mailer, Named('bulk'))], String).extensions(anything),
    /UNSATISFIED/,
  );
  await onlyProblem(
    new Bootstrap().factory(Region, [token('Local')], String).extensions(anything),
    /UNSATISFIED.*Local/,
  );
});

test('optional() and Instance borrow what is there', async () => {
  class Report {
    @Inject(optional(Region)) region?: string;
    @Inject(optional(token.for('absent'))) absent: unknown;
    @Inject(Instance.of(Mailer)) mailers!: Instance<unknown>;
  }
  await using container = beans(Report).extensions(from(inversify())).initializeSync();
  const { region, absent, mailers } = container.get(Report);
  assert.deepEqual([region, absent, mailers.get()], ['north', undefined, new SmtpMailer()]);
});

test('all() lists nothing borrowed, and boot warns where that leaves it empty', async () => {
  class Broadcast {
    @Inject(all(Mailer)) mailers!: unknown[];
  }
  const { warnings } = await beans(Broadcast, Orders).extensions(from(inversify())).inspect();
  assert.match(warnings.map(({ message }) => message).join(), /Broadcast\.mailers gets an empty list/);
  await using container = beans(Orders).extensions(from(inversify())).initializeSync();
  await using child = beans(Broadcast).parent(container).initializeSync();
  assert.deepEqual(child.get(Broadcast).mailers, []);
});

test('lookups and children find what "types" lists, and a child can borrow for itself', async () => {
  const old = inversify();
  await using container = new Bootstrap().extensions(from(old, [Region])).initializeSync();
  assert.equal(container.get(Region), 'north');
  assert.throws(() => container.get(Mailer), /no bean matches/);
  await using child = beans(Orders).parent(container).extensions(from(old)).initializeSync();
  assert.equal(child.get(Orders).database, old.get(Database));
  await onlyProblem(new Bootstrap().extensions(from(old, [Orders])), /lists Orders, which neither container has/);
});

test('an async get() makes the borrowed beans asynchronous', async () => {
  const old = inversify();
  old.rebind('region').toDynamicValue(async () => 'south');
  const lender = borrow({ has: (key) => old.isBound(key), get: async (key) => old.getAsync(key) });
  await using container = await beans(Orders).extensions(lender).initialize();
  assert.equal((await container.getAsync(Orders)).region, 'south');
});

test('a type that each container expects of the other is named', async () => {
  const old = inversify();
  old.rebind('region').toDynamicValue(() => container.get(Region));
  await using container = beans(Orders).extensions(from(old)).initializeSync();
  assert.throws(() => container.get(Orders), /region is borrowed from the other container, which needs it from Sinter/);
});

test('bad arguments are refused', async () => {
  await using container = new Bootstrap().initializeSync();
  assert.throws(() => borrow({ has: () => true } as never), /needs two functions/);
  assert.throws(() => from(inversify(), [token('Local')]), /token\.for/);
  await assert.rejects(
    beans(Orders)
      .extensions(borrow({ has: (async () => false) as never, get() {} }))
      .validate(),
    /must answer at once/,
  );
  assert.throws(() => nestProviders(Promise.resolve(container) as never, []), /needs a container/);
  assert.throws(() => nestProviders(container, Orders as never), /as an array/);
  assert.throws(() => nestProviders(container, [Orders]), /no bean matches Orders/);
});

test('the provider of a request bean follows the request, and shows NestJS no hooks outside one', async () => {
  class Visit {
    user?: string;
  }
  await using container = new Bootstrap().provide(Visit, Visit, { scope: RequestScoped }).initializeSync();
  const visit: any = nestProviders(container, [Visit])[0]!.useFactory();
  assert.ok(visit instanceof Visit && !(visit as any).onModuleInit);
  const seen = (user: string) =>
    container.runInRequest(() => ({ ...Object.assign(visit, { user }), real: container.get(Visit).user }));
  assert.deepEqual(await Promise.all([seen('a'), seen('b')]), [
    { user: 'a', real: 'a' },
    { user: 'b', real: 'b' },
  ]);
});

test('the provider of an alias is that of its target', async () => {
  const [Visit, Shared, Again] = ['visit', 'shared', 'again'].map((key) => token.for<object>(key));
  class OwnVisit {}
  class OwnShared {}
  await using container = new Bootstrap()
    .provide(OwnVisit, OwnVisit, { scope: RequestScoped })
    .provide(OwnShared, OwnShared, { scope: Singleton })
    .alias(Visit, OwnVisit)
    .alias(Shared, OwnShared)
    .alias(Again, Shared)
    .initializeSync();
  const [visit, ...shared] = nestProviders(container, [Visit, Shared, Again]);

  assert.equal((visit.useFactory() as any).onModuleInit, undefined);
  for (const { scope, useFactory } of shared) assert.ok(!scope && useFactory() === container.get(OwnShared));
});

test.run();
