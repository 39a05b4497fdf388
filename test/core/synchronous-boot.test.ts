import assert from 'node:assert/strict';
import {
  Bootstrap,
  Container,
  DeploymentError,
  Eager,
  Inject,
  Observes,
  PostConstruct,
  PreDestroy,
  Priority,
  Produces,
  RequestScoped,
  Singleton,
  Startup,
  token,
} from 'sinter';
import {
  AfterBeanDiscovery,
  AfterDeploymentValidation,
  AfterTypeDiscovery,
  BeforeBeanDiscovery,
  BeforeShutdown,
  ProcessAnnotatedType,
  ProcessBean,
  ProcessBeanAttributes,
  ProcessInjectionPoint,
  ProcessInjectionTarget,
  ProcessObserverMethod,
  ProcessProducer,
  defineExtension,
} from 'sinter/spi';
import { test } from 'uvu';
import { settle } from '../support/gate.js';
import { beans, thrown } from '../support/problems.js';

let log: string[] = [];
test.before.each(() => void (log = []));

const Port = token<number>('Port');
const EVENTS = [
  BeforeBeanDiscovery,
  ProcessAnnotatedType,
  AfterTypeDiscovery,
  ProcessInjectionPoint,
  ProcessInjectionTarget,
  ProcessBeanAttributes,
  ProcessBean,
  ProcessProducer,
  ProcessObserverMethod,
  AfterBeanDiscovery,
  AfterDeploymentValidation,
];

class Ports {
  @Produces(Port) port = 80;
}

@Singleton()
@Eager()
class Server {
  @Inject(Port) port!: number;
  @PostConstruct() open() {
    log.push('open');
  }
  @Observes(Startup) started() {
    log.push('started');
  }
  @PreDestroy() close() {
    log.push('close');
  }
}

/** The report of a synchronous boot that must fail, and must leave no container behind. */
function refusal(bootstrap: Bootstrap): string {
  const error = thrown(() => bootstrap.containerId('refused').initializeSync());
  assert.ok(error instanceof DeploymentError, error);
  assert.equal(Container.byId('refused'), undefined);
  return error.message;
}

test('BOOT-11 initializeSync() goes through the same events and steps as initialize()', async () => {
  const app = beans(Ports, Server);
  for (const event of EVENTS) app.observe(event, () => log.push(event.name));
  await (await app.initialize()).close();
  const awaited = log.splice(0);
  const container = app.initializeSync();
  assert.deepEqual(log, awaited.slice(0, -1));
  assert.deepEqual(log.slice(-2), ['open', 'started']);
  assert.equal(container.get(Server).port, 80);
  assert.equal(Container.current(), container);
  await container.close();
});

test('it throws the problems of the wiring', () => {
  assert.match(refusal(beans(Server)), /UNSATISFIED.*Port/);
});

for (const event of EVENTS) {
  test(`BOOT-12 a promise from an observer of ${event.name} ends the boot there, and its rejection goes to onError`, async () => {
    const errors: unknown[] = [];
    const cause = new Error('late');
    const app = beans(Ports, Server)
      .extensions(defineExtension('slow', (on) => on(event, () => Promise.reject(cause))))
      .observe(event, () => log.push('next observer'))
      .onError((error) => errors.push(error));
    assert.match(
      refusal(app),
      new RegExp(`1 problem[^]*observer of ${event.name}.* in extension "slow" is asynchronous`),
    );
    await settle();
    assert.deepEqual([log, errors], [[], [cause]]);
  });
}

test('BOOT-12 an observer of an extension that is declared async is never called', () => {
  class Slow {
    @Observes(AfterBeanDiscovery) async load() {
      log.push('called');
    }
  }
  assert.match(refusal(new Bootstrap().extensions(Slow)), /extension "Slow" is asynchronous/);
  assert.match(refusal(new Bootstrap().observe(Startup, async () => log.push('called'))), /observer of Startup/);
  assert.deepEqual(log, []);
});

test('BOOT-12 an asynchronous set-up and scan() are named', () => {
  assert.match(
    refusal(new Bootstrap().extensions(defineExtension('slow', async () => {}))),
    /set-up of extension "slow"/,
  );
  assert.match(refusal(new Bootstrap().scan('./beans')), /scan\(\) of \.\/beans is asynchronous[^]*modules\(\)/);
});

test('BOOT-12 async singletons and async observers of the start are all named before anything is created', () => {
  @Singleton()
  class Database {
    @PostConstruct() async connect() {
      log.push('connect');
    }
  }
  class Warmer {
    @Observes(Startup) async warm() {
      log.push('warm');
    }
  }
  assert.match(
    refusal(beans(Ports, Server, Database, Warmer)),
    /2 problems[^]*creation of Database[^]*Warmer\.warm\(\)/,
  );
  assert.deepEqual(log, []);
});

test('BOOT-12 an observer of Startup that turns out to return a promise ends the start, and the beans are destroyed', async () => {
  class Warmer {
    @Observes(Startup) @Priority(1) warm() {
      return Promise.resolve();
    }
  }
  assert.match(refusal(beans(Ports, Server, Warmer)), /Warmer\.warm\(\).* is asynchronous/);
  assert.deepEqual(log, ['open', 'close']);
  await settle();
  assert.deepEqual(log, ['open', 'close']);
});

test('an eager bean that turns out to be asynchronous is destroyed once it is whole, before what it needs', async () => {
  @Singleton()
  @Eager()
  class Client {
    @Inject(Server) server!: Server;
    @PostConstruct() connect() {
      return Promise.resolve().then(() => log.push('connected'));
    }
    @PreDestroy() disconnect() {
      log.push('disconnected');
    }
  }
  assert.match(refusal(beans(Ports, Client, Server)), /creation of Client/);
  await settle();
  assert.deepEqual(log, ['open', 'connected', 'disconnected', 'close']);
});

test('what is asynchronous only after boot is welcome', async () => {
  @RequestScoped()
  class Session {
    user = '';
    @PostConstruct() async load() {
      this.user = 'ada';
    }
  }
  const container = beans(Session)
    .observe(BeforeShutdown, async () => log.push(await Promise.resolve('down')))
    .initializeSync();
  assert.equal(await container.runInRequest(async () => (await container.getAsync(Session)).user), 'ada');
  await container.close();
  assert.deepEqual(log, ['down']);
});

test('it listens for signals for as long as the container runs, and not after a failure', async () => {
  const before = process.listenerCount('SIGTERM');
  refusal(beans(Server).closeOnSignals());
  assert.equal(process.listenerCount('SIGTERM'), before);
  const container = new Bootstrap().closeOnSignals().initializeSync();
  assert.ok(process.listenerCount('SIGTERM') > before);
  await container.close();
  assert.equal(process.listenerCount('SIGTERM'), before);
});

test('initialize() returns its promise before it creates a bean', async () => {
  const booting = beans(Ports, Server).initialize();
  assert.deepEqual(log, []);
  await (await booting).close();
});

test.run();
