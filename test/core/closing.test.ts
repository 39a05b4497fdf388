import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import {
  ActivateRequestContext,
  annotate,
  ApplicationScoped,
  AutoClose,
  Bootstrap,
  Container,
  Dependent,
  Destroyed,
  Emitter,
  IllegalStateError,
  Inject,
  Instance,
  Observes,
  ObservesAsync,
  PostConstruct,
  PreDestroy,
  RequestScoped,
  ScopeEvent,
  Shutdown,
  Singleton,
  token,
} from 'sinter';
import { test } from 'uvu';
import { gate, pendingTimers, settle } from '../support/gate.js';
import { onEachPath, promptly } from '../support/paths.js';
import { beans, boot } from '../support/problems.js';

class Ready {}
const never = () => new Promise(() => {});

let log: string[] = [];
test.before.each(() => void (log = []));

@Singleton()
@Inject(Emitter.of(Ready))
class Announcer {
  constructor(readonly ready: Emitter<Ready>) {}
}

test('close waits for work that a Shutdown observer starts, before it destroys beans', async () => {
  const log: string[] = [];
  const flush = gate();
  @Singleton()
  class Journal {
    @Inject(Emitter.of(String)) entries!: Emitter<string>;
    @Observes(Shutdown) stop() {
      this.entries.post('last entry');
    }
    @ObservesAsync(String) async write(entry: string) {
      await flush.opened;
      log.push(entry);
    }
    @PreDestroy() release() {
      log.push('destroyed');
    }
  }
  const closed = (await boot(Journal)).close();
  await settle();
  flush.open();
  await closed;
  assert.deepEqual(log, ['last entry', 'destroyed']);
});

test('close waits for background work that its scheduler still holds back', async () => {
  await using container = await boot();
  const turn = gate();
  const result = container.beanManager.runInBackground(
    () => container.running,
    (start) => turn.opened.then(start),
  );
  const closed = container.close();
  await settle();
  assert.equal(container.closing, true);
  turn.open();
  await closed;
  assert.equal(await result, true);
});

test('BOOT-04 the timeout holds while the creation of a request bean is stuck', async () => {
  @RequestScoped()
  class Stuck {
    @PostConstruct() async open() {
      await never();
    }
  }
  const container = await boot(Stuck);
  void container.runInRequest(() => container.getAsync(Stuck));
  await container.close({ timeout: 20 });
  assert.equal(container.running, false);
});

test('BOOT-04 an event that a destruction hook posts is still delivered', async () => {
  class Leaver extends Announcer {
    @PreDestroy() leave() {
      this.ready.post(new Ready());
    }
  }
  @Singleton()
  class Listener {
    @ObservesAsync(Ready) async hear() {
      await sleep(5);
      log.push('heard');
    }
  }
  const container = await boot(Leaver, Listener);
  container.get(Leaver);
  await container.close();
  assert.deepEqual(log, ['heard']);
});

/** A bean that logs when it is made and when it is destroyed. */
function logged(name: string, ...annotations) {
  class Logged {
    constructor() {
      log.push(`${name} made`);
    }
    use() {}
    @PreDestroy() end() {
      log.push(`${name} destroyed`);
    }
  }
  return annotate(Logged, annotations);
}

/** A bean whose destruction hook is `hook`. */
function ending(hook: () => unknown, ...annotations) {
  class Ending {
    use() {}
    @PreDestroy() end() {
      return hook();
    }
  }
  return annotate(Ending, annotations);
}

for (const scope of [Dependent, Singleton, ApplicationScoped]) {
  onEachPath(`OWN-03 a @${scope.name} bean that a hook first makes during close() is destroyed`, async (path) => {
    const Late = logged('late', scope());
    @Singleton()
    class Leaver {
      @Inject(Instance.of(Late)) late;
      @PreDestroy() async leave() {
        (await path.get(this.late)).use();
      }
    }
    const container = await boot(Late, Leaver);
    await path.warm(container, Late);
    container.get(Leaver);
    log = [];
    await container.close();
    assert.deepEqual(log, ['late made', 'late destroyed']);
  });

  onEachPath(
    `a @${scope.name} bean that an observer of the shutdown injects is destroyed, or never made`,
    async (path) => {
      for (const [event, ...qualifiers] of [[Shutdown], [ScopeEvent, Destroyed(ApplicationScoped)]] as any[]) {
        const Late = logged('late', scope());
        class Mourner {
          static hear(_event, late) {
            late.use();
          }
        }
        annotate(Mourner, [], {}, { hear: [Observes(event, { inject: [Late] }), ...qualifiers] });
        const container = await boot(Late, Mourner);
        await path.warm(container, Late);
        log = [];
        const refused = await container.close().catch(() => true);
        assert.deepEqual(log, refused && event !== Shutdown ? [] : ['late made', 'late destroyed']);
      }
    },
  );
}

onEachPath('an observer that is made for an event during close() is made once, and destroyed', async (path) => {
  const Writer = annotate(logged('writer'), [], { use: [Observes(Ready, { reception: 'ifExistsOrCreate' })] });
  const Speaker = ending(() => [1, 2].forEach(() => container.emitter().fire(new Ready())), Singleton());
  const container = await boot(Writer, Speaker);
  await path.warm(container, Writer);
  await path.get(container, Speaker);
  log = [];
  await container.close();
  assert.deepEqual(log, ['writer made', 'writer destroyed']);
});

for (const through of ['the container', 'an Instance', 'a handle']) {
  onEachPath(`BOOT-14 close() waits for a dependent that ${through} is still creating`, async (path) => {
    let loaded = Promise.resolve();
    const Pool = logged('pool', Singleton());
    @Inject(Pool)
    class Report {
      @PostConstruct() async load() {
        await loaded;
        log.push('loaded');
      }
    }
    @Singleton()
    class Desk {
      @Inject(Instance.of(Report)) reports!: Instance<Report>;
    }
    const container = await boot(Pool, Report, Desk);
    const sources = {
      'the container': () => container.getAsync(Report),
      'an Instance': async () => (await path.get(container, Desk)).reports.getAsync(),
      'a handle': () => container.select(Report).handle().getAsync(),
    };
    await path.repeat(sources[through]);
    const loading = gate();
    [loaded, log] = [loading.opened, []];
    const report = sources[through]();
    await settle();
    const closed = container.close();
    await settle();
    loading.open();
    await closed;
    assert.ok((await report) instanceof Report);
    assert.deepEqual(log, ['loaded', 'pool destroyed']);
  });
}

onEachPath('BOOT-14 close() waits for a destroy() that is under way', async (path) => {
  let flushed = Promise.resolve();
  const Pool = logged('pool', Singleton());
  const Writer = ending(() => flushed.then(() => log.push('flushed')), Inject(Pool));
  const container = await boot(Pool, Writer);
  await path.warm(container, Writer);
  const [writer, flushing] = [await path.get(container, Writer), gate()];
  [flushed, log] = [flushing.opened, []];
  const both = Promise.all([container.destroy(writer), container.close()]);
  await settle();
  flushing.open();
  await both;
  assert.deepEqual(log, ['flushed', 'pool destroyed']);
});

test('the timeout of close() holds while the creation of a dependent is stuck', async () => {
  class Stuck {
    @PostConstruct() async open() {
      await never();
    }
  }
  const container = await beans(Stuck)
    .onError(() => {})
    .initialize();
  void container.getAsync(Stuck);
  await promptly(container.close({ timeout: 5 }));
  assert.equal(container.running, false);
});

class Batch {
  @ActivateRequestContext() async run() {
    log.push('ran');
  }
}

for (const others of [[], [logged('visit', RequestScoped())]]) {
  const suffix = others.length > 0 ? 'with a request bean' : 'without any request bean';

  onEachPath(`BOOT-13 a closing container refuses new requests, ${suffix}`, async (path) => {
    const [work, hook] = [gate(), gate()];
    const Slow = ending(() => hook.opened, Singleton());
    const container = await boot(Slow, Batch, ...others);
    await path.get(container, Slow);
    const batch = await path.get(container, Batch);
    await path.repeat(() => container.runInRequest(() => {}));
    const open = container.runInRequest(() => work.opened);
    const closed = container.close();
    // First while it waits for the open request, then while it waits for the hook.
    for (const stage of [work, hook]) {
      await assert.rejects(async () => container.runInRequest(() => log.push('ran')), IllegalStateError);
      await assert.rejects(async () => batch.run(), IllegalStateError);
      stage.open();
      await settle();
    }
    await Promise.all([open, closed]);
    assert.deepEqual(log, []);
  });

  for (const kind of ['a request', 'a delivery', 'background work', 'a creation']) {
    onEachPath(`BOOT-13 ${kind} that close() waits for can create beans and open requests, ${suffix}`, async (path) => {
      const Late = logged('late', Singleton());
      const turn = gate();
      async function work() {
        await turn.opened;
        await container.runInRequest(async () => (await path.get(container, Late)).use());
        await container.get(Batch).run();
      }
      class Worker {
        @ObservesAsync(Ready) static hear() {
          return work();
        }
        @PostConstruct() async start() {
          await work();
        }
      }
      const container = await boot(Late, Worker, Batch, ...others);
      await path.warm(container, Late);
      log = [];
      const working = {
        'a request': () => container.runInRequest(work),
        'a delivery': () => container.emitter().fireAsync(new Ready()),
        'background work': () => container.beanManager.runInBackground(work),
        'a creation': () => container.getAsync(Worker),
      }[kind]();
      await settle();
      const closed = container.close();
      await settle();
      await assert.rejects(async () => container.runInRequest(() => {}), IllegalStateError);
      turn.open();
      await Promise.all([working, closed]);
      assert.deepEqual(log, ['late made', 'ran', 'late destroyed']);
    });
  }
}

/** Each way to run the hook of a bean in this scope. */
const hookRunners = [
  ['close()', Singleton, (container) => container.close()],
  ['destroy()', Dependent, (container, instance) => container.destroy(instance)],
  ['destroy() of a proxy', ApplicationScoped, (container, proxy) => container.destroy(proxy)],
  ['the end of a request', RequestScoped, () => {}],
] as const;

for (const [runner, scope, run] of hookRunners) {
  for (const when of ['at once', 'after an await']) {
    onEachPath(`BOOT-14 a hook that ${runner} runs may await close() ${when}`, async (path) => {
      let closes = false;
      const Pool = logged('pool', Singleton());
      const Closer = ending(async () => {
        if (!closes) return;
        if (when !== 'at once') await settle();
        await container.close();
        log.push('hook went on');
      }, scope());
      const container = await boot(Pool, Closer);
      await container.runInRequest(() => path.warm(container, Closer));
      container.get(Pool);
      [closes, log] = [true, []];
      const use = async () => container.beanManager.unwrap(await path.get(container, Closer)) && container;
      if (scope === RequestScoped) await container.runInRequest(use);
      else
        await run(
          container,
          scope === ApplicationScoped ? (await use()).get(Closer) : await path.get(container, Closer),
        );
      await container.close();
      assert.deepEqual(log.sort(), ['hook went on', 'pool destroyed']);
      assert.equal(container.running, false);
    });
  }
}

test('a bean that is being created may await close()', async () => {
  class Quitter {
    @Inject(Container) container!: Container;
    @PostConstruct() async start() {
      await settle();
      await this.container.close();
      log.push('went on');
    }
  }
  const container = await boot(Quitter);
  await promptly(container.getAsync(Quitter).then(() => container.close()));
  assert.deepEqual([log, container.running], [['went on'], false]);
});

test('a Shutdown observer may await close()', async () => {
  class Quitter {
    @Observes(Shutdown, { inject: [Container] }) async quit(_event, container) {
      await settle();
      await container.close();
      log.push('went on');
    }
  }
  await promptly((await boot(Quitter)).close());
  assert.deepEqual(log, ['went on']);
});

test('a second close() from outside waits for the hooks of the first', async () => {
  const hook = gate();
  const Slow = ending(() => hook.opened.then(() => log.push('hook')), Singleton());
  const container = await boot(Slow);
  container.get(Slow);
  const first = container.close();
  await settle();
  const second = container.close().then(() => log.push('second'));
  await settle();
  hook.open();
  await Promise.all([first, second]);
  assert.deepEqual(log, ['hook', 'second']);
});

const Stuck = token<any>('Stuck');

/** Each kind of hook that can stall, on a singleton `Stuck` that was built from a `Pool`. */
const stalling: Record<string, (Pool, hook: () => unknown) => [Bootstrap, any]> = {
  '@PreDestroy method': (Pool, hook) => {
    const type = annotate(class Stuck extends ending(hook) {}, [Singleton(), Inject(Pool)]);
    return [beans(type), type];
  },
  '@AutoClose method': (Pool, hook) => {
    const type = annotate(
      class Stuck {
        close = hook;
      },
      [Singleton(), AutoClose(), Inject(Pool)],
    );
    return [beans(type), type];
  },
  disposer: (Pool, dispose) => [
    new Bootstrap().factory(Stuck, [Pool], () => ({}), { scope: Singleton, dispose }),
    Stuck,
  ],
  'hook of a dependent': (Pool, hook) => {
    const Part = annotate(class Stuck extends ending(hook) {}, [Inject(Pool)]);
    const type = annotate(class Whole {}, [Singleton(), Inject(Part)]);
    return [beans(Part, type), type];
  },
};

/** Closes, and gives the text of all that `close()` rejected with or that went to `onError` through `errors`. */
async function reportOfClosing(container: Container, errors: unknown[]): Promise<string> {
  await container.close({ hookTimeout: 10 }).catch((error) => errors.push(error));
  return inspect(errors.flatMap((error: any) => [error, ...(error.errors ?? [])]).map(({ message }) => message));
}

for (const [kind, stall] of Object.entries(stalling)) {
  onEachPath(
    `BOOT-15 hookTimeout gives up on a ${kind} that never settles, names it and destroys the rest`,
    async (path) => {
      let stalls = false;
      const errors = [];
      const [Pool, Newer] = [logged('pool', Singleton()), logged('newer', Singleton())];
      const [bootstrap, type] = stall(Pool, () => stalls && never());
      const container = await bootstrap
        .beanClasses(Pool, Newer)
        .onError((error) => errors.push(error))
        .initialize();
      await path.warm(container, type);
      for (const each of [type, Newer]) await path.get(container, each);
      [stalls, log] = [true, []];
      const report = await reportOfClosing(container, errors);
      assert.match(report, /Stuck/);
      assert.doesNotMatch(report, /Logged/);
      assert.deepEqual(log, ['newer destroyed', 'pool destroyed']);
      assert.equal(container.running, false);
    },
  );
}

test('hookTimeout names each hook that it gives up on, and still destroys the dependents of its bean', async () => {
  const errors = [];
  const Part = logged('part');
  const First = annotate(class First extends ending(never) {}, [Singleton(), Inject(Part)]);
  const Second = annotate(class Second extends ending(never) {}, [Singleton()]);
  const container = await beans(Part, First, Second)
    .onError((error) => errors.push(error))
    .initialize();
  for (const type of [First, Second]) container.get(type);
  assert.match(await promptly(reportOfClosing(container, errors)), /Second[^]*First/);
  assert.deepEqual(log, ['part made', 'part destroyed']);
});

test('hookTimeout holds for the beans of a request that close() has stopped waiting for', async () => {
  const errors = [];
  const Visit = annotate(class Visit extends ending(never) {}, [RequestScoped()]);
  const container = await beans(Visit)
    .onError((error) => errors.push(error))
    .initialize();
  void container.runInRequest(() => new Promise(() => container.get(Visit).use()));
  await promptly(container.close({ timeout: 1, hookTimeout: 10 })).catch((error) => errors.push(error));
  assert.match(inspect(errors, { depth: 5 }), /Visit/);
  assert.equal(container.running, false);
});

test('a hook that fails after hookTimeout gave up on it goes to onError', async () => {
  const [hook, errors, failure] = [gate(), [], new Error('late')];
  const Slow = ending(() => hook.opened.then(() => Promise.reject(failure)), Singleton());
  const container = await beans(Slow)
    .onError((error) => errors.push(error))
    .initialize();
  container.get(Slow);
  await promptly(container.close({ hookTimeout: 5 }).catch(() => {}));
  hook.open();
  await settle();
  assert.ok(errors.includes(failure));
});

test('hookTimeout leaves hooks that settle alone, and no timer behind', async () => {
  const Slow = ending(() => settle().then(() => log.push('ended')), Singleton());
  const container = await boot(Slow);
  container.get(Slow);
  const timers = pendingTimers();
  await container.close({ hookTimeout: 60_000 });
  assert.deepEqual([log, pendingTimers()], [['ended'], timers]);
});

test('a hookTimeout that is no duration is refused, and the container runs on', async () => {
  await using container = await boot();
  for (const hookTimeout of [-1, NaN, '5'] as any[]) {
    await assert.rejects(async () => container.close({ hookTimeout }), /hookTimeout/);
  }
  assert.equal(container.closing, false);
});

test.run();
