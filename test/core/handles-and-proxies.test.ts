import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApplicationScoped, Inject, Instance, PostConstruct, PreDestroy, RequestScoped } from 'sinter';
import { test } from 'uvu';
import { gate, settle } from '../support/gate.js';
import { boot, rejection } from '../support/problems.js';

let log: string[] = [];
test.before.each(() => void (log = []));

function slowBean() {
  const ready = gate();
  const log: string[] = [];
  class Slow {
    @PostConstruct() async open() {
      await ready.opened;
      log.push('opened');
    }
    @PreDestroy() close() {
      log.push('closed');
    }
  }
  return { Slow, ready, log };
}

@ApplicationScoped()
class Counter {
  count = 0;
  format = (count: number) => `#${count}`;
}

test('overlapping calls of getAsync on a handle share one instance', async () => {
  const { Slow, ready, log } = slowBean();
  await using container = await boot(Slow);
  const handle = container.select(Slow).handle();
  const both = Promise.all([handle.getAsync(), handle.getAsync()]);
  ready.open();
  const [first, second] = await both;
  assert.equal(first, second);
  assert.equal(handle.get(), first);
  assert.deepEqual(log, ['opened']);
});

test('a handle that is destroyed while its instance is made destroys it once it is ready', async () => {
  const { Slow, ready, log } = slowBean();
  await using container = await boot(Slow);
  const handle = container.select(Slow).handle();
  const both = Promise.all([handle.getAsync(), handle.destroy()]);
  await settle();
  ready.open();
  await both;
  assert.deepEqual(log, ['opened', 'closed']);
});

test('destroying the handle of a proxied bean makes the proxy start afresh', async () => {
  await using container = await boot(Counter);
  const handle = container.select(Counter).handle();
  const counter = handle.get();
  counter.count = 3;
  await handle.destroy();
  assert.equal(counter.count, 0);
});

test('LOOK-06 a dependent that is finished after its owner has ended is destroyed', async () => {
  class Connection {
    @PostConstruct() async open() {
      await sleep(10);
      log.push('open');
    }
    @PreDestroy() close() {
      log.push('close');
    }
  }
  @RequestScoped()
  @Inject(Instance.of(Connection))
  class Handler {
    constructor(readonly connections: Instance<Connection>) {}
  }
  await using container = await boot(Connection, Handler);
  let late;
  await container.runInRequest(async () => {
    late = rejection(container.get(Handler).connections.getAsync());
    await sleep(0);
  });
  assert.match((await late).message, /owner was destroyed/);
  assert.deepEqual(log, ['open', 'close']);
});

test('LOOK-09 a handle destroys both instances when get() overtakes getAsync()', async () => {
  class Part {
    constructor() {
      log.push('new');
    }
    @PreDestroy() end() {
      log.push('end');
    }
  }
  await using container = await boot(Part);
  const handle = container.select(Part).handle();
  const later = handle.getAsync();
  assert.equal(handle.get(), await later);
  await handle.destroy();
  assert.deepEqual(log, ['new', 'new', 'end', 'end']);
});

test('a function in a field keeps its identity through a proxy', async () => {
  await using container = await boot(Counter);
  const counter = container.get(Counter);
  assert.equal(counter.format, container.beanManager.unwrap(counter).format);
});

test.run();
