import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { ApplicationScoped, Bootstrap, dep, Implements, Inject, Observes, ObservesAsync, token } from 'sinter';
import { test } from 'uvu';
import { adoptAsSingleton } from '../../examples/extensions/adopt-class.js';
import { fallback } from '../../examples/extensions/fallback.js';
import { constructorInjectionOnly } from '../../examples/extensions/house-rule.js';
import { Resource, RestClient, restClients } from '../../examples/extensions/rest-clients.js';
import { stripType } from '../../examples/extensions/strip-type.js';
import { Connection, DatabaseUrl, Random, syntheticBeans } from '../../examples/extensions/synthetic-beans.js';
import { timeObservers } from '../../examples/extensions/time-observers.js';

const Store = token<object>('Store');
@Implements(Store)
class Memory {}
@Implements(Store)
class Disk {}

test('adopt-class adds a class and swaps its scope', async () => {
  @ApplicationScoped()
  class Foreign {}
  await using container = await new Bootstrap().extensions(adoptAsSingleton(Foreign)).initialize();
  const instance = container.get(Foreign);
  assert.equal(container.get(Foreign), instance);
  assert.equal(container.beanManager.unwrap(instance), instance, 'a singleton has no proxy');
});

test('time-observers reports each observer once it is over, and no other method', async () => {
  const log = [];
  class Listener {
    @Observes(Date) now(_event: Date) {
      this.helper();
    }
    @ObservesAsync(Date) async later(_event: Date) {
      await Promise.resolve();
      log.push('awaited');
    }
    @Observes(Error) failing(event: Error) {
      throw event;
    }
    helper() {}
  }
  const timing = timeObservers((method) => log.push(method));
  await using container = await new Bootstrap().beanClasses(Listener).extensions(timing).initialize();
  await container.emitter().fireAsync(new Date());
  assert.throws(() => container.emitter().fire(new Error('no')), /no/);
  assert.deepEqual(log, ['now', 'awaited', 'later', 'failing']);
});

test('strip-type leaves the other types', async () => {
  await using container = await new Bootstrap().beanClasses(Memory, Disk).extensions(stripType(Store)).initialize();
  assert.ok(container.select(Store).isUnsatisfied());
  assert.ok(container.get(Disk) instanceof Disk);
});

test('synthetic-beans gives random numbers and closes its connection', async () => {
  const container = await new Bootstrap().value(DatabaseUrl, 'memory:').extensions(syntheticBeans).initialize();
  assert.notEqual(container.get(Number, Random), container.get(Number, Random));
  const connection = container.beanManager.unwrap(container.get(Connection));
  assert.deepEqual([connection.url, connection.open], ['memory:', true]);
  await container.close();
  assert.equal(connection.open, false);
});

test('fallback serves only while nothing else matches', async () => {
  const bootstrap = new Bootstrap().beanClasses(Memory).extensions(fallback(Store, Memory));
  await using alone = await bootstrap.initialize();
  await using both = await bootstrap.beanClasses(Disk).initialize();
  assert.ok(alone.get(Store) instanceof Memory);
  assert.ok(both.get(Store) instanceof Disk);
});

test('rest-clients adds one bean for each resource', async () => {
  class Page {
    @Inject(RestClient) @Resource('users') users!: RestClient;
    @Inject(dep(RestClient, Resource('users'))) authors!: RestClient;
    @Inject(RestClient) @Resource('orders') orders!: RestClient;
  }
  await using container = await new Bootstrap().beanClasses(Page).extensions(restClients).initialize();
  const page = container.get(Page);
  assert.equal(page.users, page.authors);
  assert.equal(page.orders.urlOf('a/b'), '/api/orders/a%2Fb');
});

test('house-rule fails the boot for an injected field only', async () => {
  @Inject(Store)
  class Tidy {
    constructor(readonly store: object) {}
  }
  class Sloppy {
    @Inject(Store) store!: object;
  }
  const bootstrap = new Bootstrap().beanClasses(Disk, Tidy).extensions(constructorInjectionOnly);
  await bootstrap.validate();
  await assert.rejects(bootstrap.beanClasses(Sloppy).validate(), /Sloppy\.store is an injected field/);
});

test('each example extension is a recipe in the manual, word for word', () => {
  const recipes = readFileSync('docs/extension-recipes.md', 'utf8');
  const isQuoted = (file: string) => recipes.includes(readFileSync(`examples/extensions/${file}`, 'utf8'));
  assert.deepEqual(
    readdirSync('examples/extensions').filter((file) => !isQuoted(file)),
    [],
  );
});

test.run();
