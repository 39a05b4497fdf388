// Probe and the listeners of a monitor must not change what a program does.
import assert from 'node:assert/strict';
import {
  Bootstrap,
  Emitter,
  EventMetadata,
  Inject,
  Instance,
  Observes,
  ObservesAsync,
  PostConstruct,
  PreDestroy,
  Priority,
  Produces,
  RequestScoped,
  Singleton,
  token,
  type Container,
} from 'sinter';
import { probe } from 'sinter/probe';
import { test } from 'uvu';
import { listenToAll } from '../support/listen.js';
import { onEachPath, type Path } from '../support/paths.js';
import { beans, boot } from '../support/problems.js';

class Ping {}

let log: unknown[] = [];

const watchers: Record<string, (bootstrap: Bootstrap) => Promise<Container>> = {
  'a monitor': async (bootstrap) => listenToAll(await bootstrap.initialize()),
  Probe: (bootstrap) => bootstrap.extensions(probe()).initialize(),
  'Probe with invocations': (bootstrap) => bootstrap.extensions(probe({ invocations: true })).initialize(),
};

const describe = (error: any): string => [error.name, error.message, ...(error.errors ?? []).map(describe)].join(' | ');
const note = (error: unknown) => void log.push(describe(error));

/** Tests that a program logs the same under each watcher as under none, and that this includes `expected`. */
function unchanged(what: string, classes: any[], expected: RegExp, program: (container: any, path: Path) => unknown) {
  onEachPath(`BOOT-16 watching does not change ${what}`, async (path) => {
    async function logUnder(start: (bootstrap: Bootstrap) => Promise<Container>) {
      log = [];
      const container = await start(beans(...classes).onError(note));
      await path.repeat(() => program(container, path));
      await container.close().catch(note);
      return log;
    }
    const alone = await logUnder((bootstrap) => bootstrap.initialize());
    assert.match(alone.join('\n'), expected);
    for (const [name, start] of Object.entries(watchers))
      assert.deepEqual([name, ...(await logUnder(start))], [name, ...alone]);
  });
}

@Singleton()
class Speaker {
  @Inject(Emitter.of(Ping)) pings!: Emitter<Ping>;
  @PreDestroy() leave() {
    log.push(`${this.pings.fire(new Ping())} heard`);
  }
}

@Singleton()
class Audit {
  @Observes(Ping, { inject: [EventMetadata] }) note(_event: Ping, _metadata: EventMetadata) {}
}

unchanged('who hears an event from a hook', [Speaker, Audit], /^1 heard$/, async (container, path) => {
  for (const type of [Speaker, Audit]) await path.get(container, type);
});

class Failing {
  @Observes(Ping) @Priority(1) first() {
    log.push('first');
  }
  @Observes(Ping) @Priority(2) fail() {
    throw new RangeError('deaf');
  }
  @Observes(Ping) @Priority(3) last() {
    log.push('last');
  }
  @ObservesAsync(String) async reject() {
    throw new RangeError('late');
  }
}

unchanged('the errors of a delivery', [Failing], /first\nRangeError \| deaf/, async (container) => {
  await Promise.resolve()
    .then(() => container.emitter().fire(new Ping()))
    .catch(note);
  await container.emitter().fireAsync(new Ping()).catch(note);
  await container.emitter().fireAsync('news').catch(note);
});

const Promised = token<object>('Promised');

class Slow {
  @PostConstruct() async open() {}
  // Not declared async, so that the container learns of the promise only when it gets one.
  @Produces(Promised) static promise() {
    return Promise.resolve({});
  }
}

@Singleton()
class Selfish {
  @Inject(Instance.of(Object)) any!: Instance<any>;
  @PostConstruct() start() {
    this.any.select(Middle).get();
  }
}

@Inject(Selfish)
class Middle {}

const users = [Slow, Promised, Middle].map((type) => {
  @Inject(type)
  class Inner {}
  @Inject(Inner)
  class Outer {}
  return [Outer, Inner];
});

unchanged('the path in an error', [Slow, Selfish, Middle, ...users.flat()], /Selfish -> /, async (container, path) => {
  for (const [Outer] of users) await path.get(container, Outer).catch(note);
});

class Part {
  @PostConstruct() start() {
    log.push('part');
  }
}

@RequestScoped()
class Visit {
  @Inject(Part) part!: Part;
  @ObservesAsync(Ping) hear() {
    log.push('heard');
  }
  @PreDestroy() end() {
    log.push('ended');
  }
}

unchanged('the order of work that overlaps', [Part, Visit], /heard/, async (container, path) => {
  await Promise.all([
    container
      .emitter()
      .fireAsync(new Ping())
      .then(() => log.push('delivered')),
    container.runInRequest(async () => (await path.get(container, Visit)).part).then(() => log.push('served')),
    path.get(container, Part).then(() => log.push('got')),
  ]);
});

/** Gives the method names in each report of a delivery, as they come in. */
function reportsOf(container: Container): unknown[][] {
  const reports: unknown[][] = [];
  container.monitor.on('delivered', ({ event, observers }) => {
    if (event instanceof Ping) reports.push(observers.map(({ annotated }) => annotated!.name));
  });
  return reports;
}

onEachPath('BOOT-16 a report leaves out the observers that had no instance or no active scope', async (path) => {
  @Singleton()
  class Idle {
    @Observes(Ping, { reception: 'ifExists' }) idle() {}
    @ObservesAsync(Ping, { reception: 'ifExists' }) idleLater() {}
  }
  class Window {
    @Observes(Ping, { reception: 'ifExists' }) window() {}
  }
  @RequestScoped()
  class Outside {
    @Observes(Ping) outside() {}
  }
  await using container = await boot(Idle, Window, Outside, Audit);
  const reports = reportsOf(container);
  await path.repeat(async () => {
    await container.emitter()[path.method === 'get' ? 'fire' : 'fireAsync'](new Ping());
    assert.deepEqual(reports.splice(0), [['note']]);
  });
});

onEachPath('a report leaves out the observers after one that threw', async (path) => {
  await using container = await boot(Failing);
  const reports = reportsOf(container);
  await path.repeat(async () => {
    await assert.rejects(async () => container.emitter()[path.method === 'get' ? 'fire' : 'fireAsync'](new Ping()));
    assert.deepEqual(reports.splice(0), [['first', 'fail']]);
  });
});

test('a report leaves out the observers that an abort skipped, and those whose bean could not be made', async () => {
  const controller = new AbortController();
  class Broken {
    constructor() {
      throw new Error('broken');
    }
    @ObservesAsync(Ping) @Priority(1) unmade() {}
  }
  class Impatient {
    @ObservesAsync(Ping) @Priority(2) abort() {
      controller.abort();
    }
    @ObservesAsync(Ping) @Priority(3) skipped() {}
  }
  const container = await beans(Broken, Impatient)
    .onError(() => {})
    .initialize();
  const reports = reportsOf(container);
  await assert.rejects(container.emitter().fireAsync(new Ping(), { signal: controller.signal }));
  await container.close();
  assert.deepEqual(reports, [['abort']]);
});

test.run();
