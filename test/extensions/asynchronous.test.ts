import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { setImmediate as turn, setTimeout as sleep } from 'node:timers/promises';
import { test } from 'uvu';
import { Async, Bootstrap, PreDestroy, RequestScoped, Singleton, scope } from 'sinter';
import { Asynchronous, asynchronous } from 'sinter/asynchronous';
import { AfterBeanDiscovery, defineExtension, keyedContext } from 'sinter/spi';

let log = [];
test.before.each(() => {
  log = [];
});

@Singleton()
@Asynchronous()
class Jobs {
  async run(work) {
    return await work();
  }
  now() {
    return 'at once';
  }
  @PreDestroy() end() {
    log.push('jobs destroyed');
  }
}

@RequestScoped()
class Visit {
  name = 'own';
  @PreDestroy() end() {
    log.push(`${this.name} destroyed`);
  }
}

const bootstrap = (options?) =>
  new Bootstrap()
    .beanClasses(Jobs, Visit)
    .extensions(asynchronous(options))
    .onError((error) => log.push(error));

/** Work that records how much of it runs at a time. */
function gauge() {
  let running = 0;
  const meter = {
    peak: 0,
    work: async () => {
      meter.peak = Math.max(meter.peak, ++running);
      await sleep(5);
      running--;
    },
  };
  return meter;
}

test("a call returns a promise at once, and runs off the caller's stack in a request of its own", async () => {
  await using container = await bootstrap().initialize();
  await container.runInRequest(async () => {
    container.get(Visit).name = 'caller';
    const result = container.get(Jobs).run(() => (log.push('running'), container.get(Visit).name));
    log.push('returned');
    assert.ok(result instanceof Promise);
    assert.equal(await result, 'own');
  });
  assert.deepEqual(log, ['returned', 'running', 'own destroyed', 'caller destroyed']);
});

test('on a class the binding leaves other methods alone; on such a method it is a boot problem', async () => {
  await using container = await bootstrap().initialize();
  assert.equal(container.get(Jobs).now(), 'at once');
  class Careless {
    @Asynchronous() send() {}
  }
  await assert.rejects(
    bootstrap().beanClasses(Careless).validate(),
    /Careless\.send\(\) is @Asynchronous but not async.*@Async\(\)/,
  );
  await assert.rejects(new Bootstrap().beanClasses(Jobs).validate(), /asynchronous/);
});

/** What a tracing decorator does. */
const traced = (method) =>
  function (...args) {
    return method.apply(this, args);
  };

test('@Async() moves a method that a decorator has wrapped into the background', async () => {
  class Mailer {
    @Asynchronous() @Async() @traced async send() {
      log.push('sent');
    }
  }
  await using container = await bootstrap().beanClasses(Mailer).initialize();
  const sent = container.get(Mailer).send();
  log.push('returned');
  await sent;
  assert.deepEqual(log, ['returned', 'sent']);
});

test('a call that turns out to give a promise is awaited by close(), reports its failure and is warned of once', async () => {
  @Singleton()
  @Asynchronous()
  class Mailer {
    @traced async send(address) {
      await sleep(5);
      throw new Error(address);
    }
    query() {
      return builder;
    }
  }
  const builder = { then: () => log.push('query ran') };
  const warn = mock.method(console, 'warn', () => {});
  const container = await bootstrap().beanClasses(Mailer).initialize();
  await assert.rejects(container.get(Mailer).send('awaited'), /awaited/);
  assert.equal(container.get(Mailer).query(), builder);
  void container.get(Mailer).send('ignored');
  await container.close();
  await turn();
  await turn();
  warn.mock.restore();
  assert.deepEqual(log.map(String), ['Error: ignored']);
  assert.deepEqual(
    warn.mock.calls.map(({ arguments: [text] }) => /Mailer\.\w+(?=.*@Async\(\))/s.exec(text)[0]),
    ['Mailer.send', 'Mailer.query'],
  );
});

test('a failure goes to the caller who waits for it, and otherwise to onError', async () => {
  await using container = await bootstrap().initialize();
  const [awaited, ignored] = [new Error('awaited'), new Error('ignored')];
  await assert.rejects(async () => await container.get(Jobs).run(() => Promise.reject(awaited)), awaited);
  void container.get(Jobs).run(() => Promise.reject(ignored));
  await container.beanManager.idle();
  await turn();
  await turn();
  assert.deepEqual(log, [ignored]);
});

for (const [concurrency, peak] of [
  [2, 2],
  [undefined, 6],
]) {
  test(`with concurrency ${concurrency}, ${peak} of 6 calls run at a time, in the order made`, async () => {
    await using container = await bootstrap({ concurrency }).initialize();
    const meter = gauge();
    const calls = [1, 2, 3, 4, 5, 6];
    await Promise.all(calls.map((call) => container.get(Jobs).run(() => (log.push(call), meter.work()))));
    assert.equal(meter.peak, peak);
    assert.deepEqual(log, calls);
  });
}

test('calls that wait for nested calls never deadlock, and stay within the limit', async () => {
  await using container = await bootstrap({ concurrency: 1 }).initialize();
  const jobs = container.get(Jobs);
  const meter = gauge();
  const branch = (depth) =>
    jobs.run(async () => {
      if (depth === 0) return meter.work().then(() => 1);
      const [left, right] = await Promise.all([branch(depth - 1), branch(depth - 1)]);
      return left + right;
    });
  assert.deepEqual(await Promise.all([branch(2), branch(1)]), [4, 2]);
  assert.equal(meter.peak, 1);
});

test('a nested call that nobody waits for takes its turn like any other', async () => {
  await using container = await bootstrap({ concurrency: 1 }).initialize();
  const jobs = container.get(Jobs);
  void jobs.run(async () => {
    void jobs.run(() => log.push('nested'));
    await sleep(5);
    log.push('first');
  });
  void jobs.run(() => log.push('second'));
  await container.beanManager.idle();
  assert.deepEqual(log, ['first', 'second', 'nested']);
});

test('close() waits for running and queued calls, and then calls are refused', async () => {
  const container = await bootstrap({ concurrency: 1 }).initialize();
  const jobs = container.get(Jobs);
  for (const call of [1, 2, 3]) void jobs.run(() => sleep(3).then(() => log.push(call)));
  await container.close();
  assert.deepEqual(log, [1, 2, 3, 'jobs destroyed']);
  await assert.rejects(
    jobs.run(() => {}),
    { name: 'IllegalStateError' },
  );
});

test("a queued call keeps its caller's keyed context in use", async () => {
  const TenantScoped = scope('TenantScoped', { normal: true });
  @TenantScoped()
  class Tenant {
    name = '';
    @PreDestroy() end() {
      log.push(`${this.name} destroyed`);
    }
  }
  const tenants = keyedContext(TenantScoped);
  await using container = await bootstrap({ concurrency: 1 })
    .beanClasses(Tenant)
    .extensions(defineExtension('tenants', (on) => on(AfterBeanDiscovery, (event) => event.addContext(tenants))))
    .initialize();
  const tenant = container.get(Tenant);
  const results = [];
  for (const name of ['a', 'b']) {
    tenants.run(name, () => {
      tenant.name = name;
      results.push(container.get(Jobs).run(() => sleep(2).then(() => tenant.name)));
    });
    void tenants.end(name);
  }
  assert.deepEqual(await Promise.all(results), ['a', 'b']);
  await turn();
  assert.deepEqual(log, ['a destroyed', 'b destroyed']);
});

test('a bad option is a TypeError', () => {
  for (const options of [4, null, { limit: 4 }, { concurrency: 0 }, { concurrency: 1.5 }, { concurrency: '2' }]) {
    assert.throws(() => asynchronous(options), { name: 'TypeError', message: /concurrency/ });
  }
});

test.run();
