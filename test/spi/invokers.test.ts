import assert from 'node:assert/strict';
import {
  annotate,
  AroundInvoke,
  assisted,
  dep,
  Inject,
  Named,
  PostConstruct,
  PreDestroy,
  Produces,
  RequestScoped,
  Singleton,
  token,
} from 'sinter';
import { AfterBeanDiscovery, ProcessAnnotatedType, ProcessBean, ProcessInjectionPoint } from 'sinter/spi';
import { borrow } from 'sinter/bridge';
import { config, ConfigProperty, listOf } from 'sinter/config';
import { TestBed } from 'sinter/testing';
import { test } from 'uvu';
import { extended } from '../support/extended.js';
import { gate } from '../support/gate.js';
import { onlyProblem, rejection } from '../support/problems.js';

let log = [];
test.before.each(() => void (log = []));

/** More calls than it takes for an invoker to be compiled. */
const OFTEN = 250;

@Singleton()
class Clock {}

class Tool {
  @PreDestroy() end() {
    log.push('tool destroyed');
  }
}

@Singleton()
class Echo {
  echo(...args) {
    return args;
  }
  static version(...args) {
    return [this.name, ...args];
  }
}

function invoking(classes, method, options?) {
  const made = { invoke: undefined };
  const bootstrap = extended(classes, (on) =>
    on(ProcessBean, (event) => void (made.invoke = event.createInvoker(method, options)), { type: classes[0] }),
  );
  return { made, bootstrap };
}

async function invoker(classes, method, options?) {
  const { made, bootstrap } = invoking(classes, method, options);
  const container = await bootstrap.initialize();
  return { invoke: made.invoke, container, [Symbol.asyncDispose]: () => container.close() };
}

test('INV-01 an invoker calls the method on the instance that it is given, through its interceptors', async () => {
  class Greeter {
    @AroundInvoke() shout(call) {
      return call.proceed().toUpperCase();
    }
    greet(name) {
      return `hello ${name}`;
    }
  }
  await using it = await invoker([Greeter], 'greet');
  for (let round = 0; round < OFTEN; round++) {
    assert.equal(it.invoke(it.container.get(Greeter), 'ann'), 'HELLO ANN');
    assert.throws(() => it.invoke('ann'), /Greeter\.greet\(\) takes the instance first/);
  }
});

for (const lookUpInstance of [true, false]) {
  test(`INV-02 looked-up arguments take their places, cold and hot, with lookUpInstance ${lookUpInstance}`, async () => {
    const options = { lookUpInstance, lookUpArguments: { 1: Clock, 3: Clock } };
    await using it = await invoker([Echo, Clock], 'echo', options);
    await using fixed = await invoker([Echo, Clock], 'version', options);
    const clock = it.container.get(Clock);
    const self = lookUpInstance ? [] : [it.container.get(Echo)];
    for (let round = 0; round < OFTEN; round++) {
      assert.deepEqual(it.invoke(...self, 'a', 'b', 'c'), ['a', clock, 'b', clock, 'c']);
      assert.deepEqual(it.invoke(...self), [undefined, clock, undefined, clock]);
      assert.deepEqual(fixed.invoke(...self, 'a'), ['Echo', 'a', clock, undefined, clock]);
    }
    await it.container.close();
    assert.throws(() => it.invoke(...self), /is closed/);
  });
}

test('INV-02 true looks an argument up as its parameter declares it', async () => {
  class Alarm {
    ring(clock) {
      return clock;
    }
  }
  const Wall = annotate(class extends Clock {}, [Named('wall')]);
  let invoke;
  await using _ = await extended([Alarm, Clock, Wall], (on) => {
    on(
      ProcessAnnotatedType,
      (event) =>
        void event
          .configureAnnotatedType()
          .method('ring')
          .parameters()[0]
          .add(Inject(dep(Clock, Named('wall')))),
      { type: Alarm },
    );
    on(
      ProcessBean,
      (event) =>
        void (invoke = event.createInvoker(event.annotatedType.methods[0], {
          lookUpInstance: true,
          lookUpArguments: { 0: true },
        })),
      { type: Alarm },
    );
  }).initialize();
  assert.ok(invoke() instanceof Wall);
});

test('INV-03 lookups are validated at boot', async () => {
  const problem = (options, ...patterns) => onlyProblem(invoking([Echo], 'echo', options).bootstrap, ...patterns);
  await problem({ lookUpArguments: { 1: token('Missing') } }, /UNSATISFIED/, /Echo\.echo\(\), parameter 2/);
  await problem({ lookUpArguments: { 0: true } }, /UNKNOWN_TYPE/, /Echo\.echo\(\), parameter 1/);
  await problem({ lookUpArguments: { clock: Clock } }, /keys are positions/);
  await problem({ lookupInstance: true }, /has no option "lookupInstance"/);
  @Inject(assisted())
  class Made {
    constructor(readonly size) {}
    run() {}
  }
  await onlyProblem(invoking([Made], 'run', { lookUpInstance: true }).bootstrap, /only a factory can make/);
});

test('INV-03 only a method of a class bean has an invoker', async () => {
  class Secret {
    @PostConstruct() #hide() {}
    @Produces(Date) now() {
      return new Date();
    }
  }
  await onlyProblem(invoking([Echo], 'shout').bootstrap, /"shout", which is no method of Echo/);
  await onlyProblem(invoking([Secret], '#hide').bootstrap, /which is private/);
  await onlyProblem(
    extended([Secret], (on) => on(ProcessBean, (event) => void event.createInvoker('getTime'), { type: Date })),
    /cannot call the producer Secret\.now\(\)/,
  );
});

test('INV-03 the invoker of a bean that is vetoed later is not validated, and says why it cannot be called', async () => {
  const { made, bootstrap } = invoking([Echo], 'echo', { lookUpInstance: true, lookUpArguments: { 0: Clock } });
  await using _ = await bootstrap
    .observe(AfterBeanDiscovery, (event, manager) => {
      assert.throws(made.invoke, /AfterDeploymentValidation/);
      event.veto(manager.getBeans(Echo)[0]);
    })
    .initialize();
  assert.throws(made.invoke, /its bean was vetoed/);
});

class Worker {
  @PreDestroy() end() {
    log.push('worker destroyed');
  }
  work(_tool, job) {
    return job();
  }
  *steps() {
    log.push(yield 1);
  }
  async *stream() {
    yield 1;
    yield 2;
  }
}
const withTool = { lookUpInstance: true, lookUpArguments: { 0: Tool } };
const DESTROYED = ['worker destroyed', 'tool destroyed'];

test('INV-04 dependents are destroyed when a call returns or throws', async () => {
  await using it = await invoker([Worker, Tool], 'work', withTool);
  for (let round = 0; round < OFTEN; round++) {
    assert.equal(
      it.invoke(() => log.length),
      0,
    );
    assert.deepEqual(log.splice(0), DESTROYED);
  }
  assert.throws(() => it.invoke(() => assert.fail('broken')), /broken/);
  assert.deepEqual(log, DESTROYED);
});

test('INV-04 dependents outlive a promise or a thenable that the call returns', async () => {
  await using it = await invoker([Worker, Tool], 'work', withTool);
  // oxlint-disable-next-line unicorn/no-thenable
  for (const wrap of [(promise) => promise, (promise) => ({ then: promise.then.bind(promise) })]) {
    const { opened, open } = gate();
    const failed = rejection(it.invoke(() => wrap(opened.then(() => assert.fail('broken')))));
    assert.deepEqual(log, []);
    open();
    assert.match((await failed).message, /broken/);
    assert.deepEqual(log.splice(0), DESTROYED);
  }
});

test('INV-04 dependents last as long as a generator', async () => {
  await using sync = await invoker([Worker, Tool], 'steps', withTool);
  const steps = sync.invoke();
  assert.deepEqual([steps.next().value, steps.next('sent').done], [1, true]);
  assert.deepEqual(log.splice(0), ['sent', ...DESTROYED]);
  await using async = await invoker([Worker, Tool], 'stream', withTool);
  for await (const item of async.invoke()) if (log.push(item)) break;
  assert.deepEqual(log, [1, ...DESTROYED]);
});

test('INV-05 an invoker waits for asynchronous beans, and finds the instance of the current request', async () => {
  let sessions = 0;
  @RequestScoped()
  class Session {
    id;
    @PostConstruct() async open() {
      this.id = ++sessions;
    }
  }
  @RequestScoped()
  class Page {
    @Inject(Session) session;
    render() {
      return this.session.id;
    }
  }
  await using it = await invoker([Page, Session], 'render', { lookUpInstance: true });
  for (let round = 1; round < OFTEN; round++) assert.equal(await it.container.runInRequest(it.invoke), round);
});

/** A bootstrap with an invoker of `Echo.echo` that looks up these arguments, and the function that calls it. */
function echoing(classes, ...lookUpArguments) {
  let invoker;
  const bootstrap = extended([Echo, ...classes], (on) =>
    on(
      ProcessBean,
      (event) => void (invoker = event.createInvoker('echo', { lookUpInstance: true, lookUpArguments })),
      { type: Echo },
    ),
  );
  return [bootstrap, () => invoker()] as const;
}

test('INV-06 looked-up arguments are injection points of the bean, which extensions can change', async () => {
  const [bootstrap, call] = echoing([Clock], Tool);
  await using container = await bootstrap
    .observe(ProcessInjectionPoint, (event) => event.configureInjectionPoint().type(Clock), { type: Tool })
    .initialize();
  const { deployment } = container.beanManager;
  const [bean] = container.beanManager.getBeans(Echo);
  const [point] = bean.injectionPoints;

  assert.equal(call()[0], container.get(Clock));
  assert.equal(point.bean, bean);
  assert.equal(String(point), 'Echo.echo(), parameter 1');
  assert.deepEqual(deployment.resolve(point).map(String), ['Clock']);
});

test('INV-06 looked-up arguments can be settings, borrowed or mocked, and only() keeps them', async () => {
  const ports = dep(listOf(Number), ConfigProperty({ name: 'ports' }));
  const [bootstrap, call] = echoing([Clock], Clock, ports, token.for('lent'), Tool);
  bootstrap.extensions(config({ env: {} }), borrow({ has: (key) => key === 'lent', get: () => 'borrowed' }));
  const bed = () => new TestBed(bootstrap).only(Echo).mockMissing(() => 'mocked');

  await assert.rejects(bed().start(), /Echo\.echo\(\), parameter 2: .*ports/);
  bootstrap.property('ports', '80,443');
  await using app = await bed().start();
  assert.deepEqual(call(), [app.get(Clock), [80, 443], 'borrowed', 'mocked']);
});

test('INV-03 an argument whose type is not declared has to be named', async () => {
  await onlyProblem(echoing([], true)[0], /Echo\.echo\(\), parameter 1 is not known/, /name it in "lookUpArguments"/);
});

test.run();
