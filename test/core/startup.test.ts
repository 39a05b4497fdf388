import assert from 'node:assert/strict';
import { Bootstrap, Container, Eager, Inject, Observes, PostConstruct, Shutdown, Singleton, Startup } from 'sinter';
import { test } from 'uvu';
import { settle } from '../support/gate.js';
import { beans, boot, onlyProblem } from '../support/problems.js';

let log: string[] = [];
test.before.each(() => void (log = []));

test('an async bean that fails at start is one problem, however many wait for it', async () => {
  const cause = new Error('no connection');
  @Singleton()
  class Database {
    @PostConstruct() async connect() {
      await settle();
      throw cause;
    }
  }
  @Singleton()
  @Eager()
  class Users {
    @Inject(Database) database!: Database;
    @PostConstruct() async load() {}
  }
  assert.equal((await onlyProblem(beans(Database, Users), /no connection/)).cause, cause);
});

test('an auxiliary container is found by its id, but is never the current one', async () => {
  await using auxiliary = await new Bootstrap().auxiliary().initialize();
  await using main = await boot();
  assert.equal(Container.current(), main);
  assert.equal(Container.byId(auxiliary.id), auxiliary);
});

test('closeOnSignals listens until the last such container has closed', async () => {
  const listeners = () => process.listenerCount('SIGTERM');
  const before = listeners();
  await using first = await new Bootstrap().closeOnSignals().initialize();
  await using second = await new Bootstrap().closeOnSignals().initialize();
  assert.equal(listeners(), before + 1);
  await first.close();
  assert.equal(listeners(), before + 1);
  await second.close();
  assert.equal(listeners(), before);
});

test('BOOT-04 closing from a Startup observer still fires Shutdown, and leaves no signal listener', async () => {
  class Command {
    @Observes(Startup, { inject: [Container] }) run(_event, container) {
      return container.close();
    }
    @Observes(Shutdown) end() {
      log.push('shutdown');
    }
  }
  const listeners = process.listenerCount('SIGTERM');
  await beans(Command).closeOnSignals().initialize();
  assert.deepEqual(log, ['shutdown']);
  assert.equal(process.listenerCount('SIGTERM'), listeners);
});

test.run();
