import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { annotate, Disposes, Inject, Instance, PreDestroy, Produces, RequestScoped, Singleton, token } from 'sinter';
import { test } from 'uvu';
import { boot } from '../support/problems.js';

const Product = token<object>('Product');

let log: string[] = [];
test.before.each(() => void (log = []));

test('a singleton outlives the product whose disposer needs it, even if it was created later', async () => {
  const log: string[] = [];
  class Connection {}
  @Singleton()
  class Audit {
    @PreDestroy() close() {
      log.push('audit');
    }
  }
  class Pool {
    @Produces(Connection) @Singleton() static open() {
      return new Connection();
    }
    @Disposes(Connection, { inject: [Audit] }) static close(_connection: Connection, _audit: Audit) {
      log.push('connection');
    }
  }
  await using container = await boot(Audit, Pool);
  container.get(Connection);
  container.get(Audit);
  await container.close();
  assert.deepEqual(log, ['connection', 'audit']);
});

test('the dependents of a bean are destroyed after it, the newest first', async () => {
  const log: string[] = [];
  class Older {
    @PreDestroy() close() {
      log.push('older');
    }
  }
  class Newer {
    @PreDestroy() close() {
      log.push('newer');
    }
  }
  class Owner {
    @Inject(Older) older!: Older;
    @Inject(Newer) newer!: Newer;
    @PreDestroy() close() {
      log.push('owner');
    }
  }
  await using container = await boot(Older, Newer, Owner);
  await container.destroy(container.get(Owner));
  assert.deepEqual(log, ['owner', 'newer', 'older']);
});

test("ASYNC-06 a disposer's dependents are destroyed before what they depend on", async () => {
  @Singleton()
  class Pool {
    @PreDestroy() close() {
      log.push('pool');
    }
  }
  @Inject(Pool)
  class Writer {
    @PreDestroy() async flush() {
      await sleep(5);
      log.push('writer');
    }
  }
  @RequestScoped()
  class User {}
  class Maker {
    @Produces(Product) @Singleton() static make() {
      return {};
    }
    @Disposes(Product, { inject: [Writer, User] }) static dispose() {
      log.push('disposer');
    }
  }
  const container = await boot(Pool, Writer, User, Maker);
  container.get(Product);
  await container.close();
  assert.deepEqual(log, ['disposer', 'writer', 'pool']);
});

test('SCOPE-07 a bean outlives the beans that it looks up and that inject it', async () => {
  class Plugin {
    @PreDestroy() end() {
      log.push('plugin');
    }
  }
  @Singleton()
  @Inject(Instance.of(Plugin))
  class Registry {
    @PreDestroy() end() {
      log.push('registry');
    }
  }
  const container = await boot(Registry, annotate(Plugin, [Singleton, Inject(Registry)]));
  container.get(Plugin);
  await container.close();
  assert.deepEqual(log, ['plugin', 'registry']);
});

test.run();
