import assert from 'node:assert/strict';
import { Inject, PreDestroy, RequestScoped, scope } from 'sinter';
import { AfterBeanDiscovery, keyedContext } from 'sinter/spi';
import { test } from 'uvu';
import { beans, boot } from '../support/problems.js';

let log: string[] = [];
test.before.each(() => void (log = []));

test('SCOPE-11 the hooks of an evicted key do not see the request that evicts it', async () => {
  const SessionScoped = scope('SessionScoped', { normal: true });
  const sessions = keyedContext(SessionScoped, { maxKeys: 1 });
  @RequestScoped()
  class User {
    name = 'bob';
  }
  @SessionScoped()
  @Inject(User)
  class Cart {
    constructor(readonly user: User) {}
    @PreDestroy() end() {
      try {
        log.push(this.user.name);
      } catch (error) {
        log.push(error.name);
      }
    }
  }
  await using container = await beans(User, Cart)
    .observe(AfterBeanDiscovery, (event) => event.addContext(sessions))
    .initialize();
  for (const key of ['alice', 'bob'])
    await container.runInRequest(() => sessions.run(key, () => String(container.get(Cart))));
  assert.deepEqual(log, ['ContextNotActiveError']);
});

test('SCOPE-13 a query builder that a request returns runs before the request ends', async () => {
  @RequestScoped()
  class Orders {
    query() {
      // oxlint-disable-next-line unicorn/no-thenable
      return { then: (resolve) => resolve(log.push('query')) };
    }
    @PreDestroy() end() {
      log.push('end');
    }
  }
  await using container = await boot(Orders);
  await container.runInRequest(() => container.get(Orders).query());
  assert.deepEqual(log, ['query', 'end']);
});

test.run();
