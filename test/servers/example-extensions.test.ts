import assert from 'node:assert/strict';
import Fastify from 'fastify';
import { Inject, PreDestroy, RequestScoped, Singleton, token } from 'sinter';
import { AfterBeanDiscovery } from 'sinter/spi';
import { test } from 'uvu';
import { Lock, locks } from '../../examples/extensions/lock.js';
import { retries, Retry } from '../../examples/extensions/retry.js';
import { Route, routes } from '../../examples/extensions/route.js';
import { Scheduled, scheduling } from '../../examples/extensions/scheduled.js';
import { gate, pendingTimers, settle } from '../support/gate.js';
import { beans, onlyProblem } from '../support/problems.js';

let visits = 0;
let ended = 0;

@RequestScoped()
class Visit {
  readonly id = ++visits;
  @PreDestroy() end() {
    ended++;
  }
}

test.before.each(() => void (visits = ended = 0));

test('route serves the methods of enabled beans, each call in a request and with its dependencies', async () => {
  class Orders {
    @Route('GET', '/orders/:id', Visit) async show(request, _reply, visit) {
      await settle();
      return { order: request.params.id, visit: visit.id };
    }
    @Route('POST', '/orders') create(_request, reply) {
      return reply.code(201).send('made');
    }
    @Route('GET', '/broken') broken() {
      throw new Error('no');
    }
  }
  class Admin {
    @Route('GET', '/admin') show() {}
  }
  const server = Fastify();
  await using _ = await beans(Orders, Admin, Visit)
    .extensions(routes(server))
    .observe(AfterBeanDiscovery, (event, manager) => event.veto(manager.getBeans(Admin)[0]))
    .initialize();
  const shown = await Promise.all(['a', 'b'].map((id) => server.inject(`/orders/${id}`)));
  assert.deepEqual(
    shown.map((response) => response.json()),
    [
      { order: 'a', visit: 1 },
      { order: 'b', visit: 2 },
    ],
  );
  const others = await Promise.all([
    server.inject({ method: 'POST', url: '/orders' }),
    server.inject('/broken'),
    server.inject('/admin'),
  ]);
  assert.deepEqual(
    others.map(({ statusCode }) => statusCode),
    [201, 500, 404],
  );
  await server.close();
});

test('route fails the boot for a missing dependency, a URL served twice, or a forgotten extension', async () => {
  class Needy {
    @Route('GET', '/', token('Missing')) show() {}
  }
  class Twice {
    @Route('GET', '/') @Route('GET', '/') show() {}
  }
  await onlyProblem(beans(Needy).extensions(routes(Fastify())), /UNSATISFIED/, /Needy\.show\(\), parameter 3/);
  await onlyProblem(beans(Twice).extensions(routes(Fastify())), /already declared/);
  await onlyProblem(beans(Twice), /"routes" was not added/);
});

test('scheduled gives each run a request, reports failures, and is stopped by close, which waits for a run', async () => {
  const [started, release, failed] = [gate(), gate(), gate()];
  const seen = [];
  const errors = [];
  @Singleton()
  class Jobs {
    @Inject(Visit) visit;
    @Scheduled('* * * * * *') async report() {
      seen.push(this.visit.id);
      started.open();
      await release.opened;
      seen.push('finished');
    }
    @Scheduled('* * * * * *') fail() {
      throw new Error(`in visit ${this.visit.id}`);
    }
  }
  const timers = pendingTimers();
  const container = await beans(Jobs, Visit)
    .extensions(scheduling)
    .onError((error) => (errors.push(error), failed.open()))
    .initialize();
  await Promise.all([started.opened, failed.opened]);
  const closed = container.close();
  await settle();
  assert.equal(container.running, true);
  release.open();
  await closed;
  assert.deepEqual(seen.slice(1), ['finished']);
  assert.match(errors[0].message, /^in visit \d/);
  assert.notEqual(errors[0].message, `in visit ${seen[0]}`);
  assert.deepEqual([ended, pendingTimers()], [visits, timers]);
});

test('scheduled fails the boot for a bad pattern', async () => {
  class Jobs {
    @Scheduled('every day') run() {}
  }
  await onlyProblem(beans(Jobs).extensions(scheduling), /ProcessBean of Jobs/, /every day/);
});

test('retry calls again, as often and for such failures as each method says', async () => {
  class Flaky {
    calls = 0;
    @Retry() now(failures) {
      if (++this.calls <= failures) throw new Error(`failure ${this.calls}`);
      return this.calls;
    }
    @Retry({ attempts: 5, delay: 1, when: (error) => !(error instanceof TypeError) }) async later(
      failures,
      Failure = Error,
    ) {
      if (++this.calls <= failures) throw new Failure(`failure ${this.calls}`);
      return this.calls;
    }
  }
  await using container = await beans(Flaky).extensions(retries).initialize();
  assert.equal(container.get(Flaky).now(2), 3);
  assert.throws(() => container.get(Flaky).now(9), /failure 3/);
  assert.equal(await container.get(Flaky).later(4), 5);
  await assert.rejects(container.get(Flaky).later(9), /failure 5/);
  await assert.rejects(container.get(Flaky).later(9, TypeError), /failure 1/);
});

test('lock lets calls in one at a time, in order, after a failure too, and lets a holder call itself', async () => {
  @Lock()
  class Account {
    balance = 0;
    async add(amount) {
      const { balance } = this;
      await settle();
      if (amount < 0) throw new Error('negative');
      return (this.balance = balance + amount);
    }
    async addTwice(amount) {
      await this.add(amount);
      return this.add(amount);
    }
  }
  await using container = await beans(Account).extensions(locks).initialize();
  const account = container.get(Account);
  const calls = [account.addTwice(1), account.add(-1).catch(String), account.add(10), container.get(Account).add(5)];
  assert.deepEqual(await Promise.all(calls), [2, 'Error: negative', 12, 5]);
});

test('lock fails the boot for a method that cannot wait', async () => {
  class Account {
    @Lock() read() {}
  }
  await onlyProblem(beans(Account).extensions(locks), /Account\.read\(\) cannot wait/);
});

test.run();
