import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  ApplicationScoped,
  AutoClose,
  Disposes,
  Factory,
  IllegalStateError,
  Inject,
  InjectionPoint,
  Observes,
  PostConstruct,
  PreDestroy,
  Produces,
  RequestScoped,
  Singleton,
  annotate,
  annotation,
  assisted,
  dep,
  forward,
  qualifier,
  scope,
} from 'sinter';
import { AfterBeanDiscovery, keyedContext } from 'sinter/spi';
import { beans, boot, onlyProblem, problemsOf, rejection, thrown } from '../support/problems.js';

let log = [];
test.before.each(() => {
  log = [];
});

const Fast = qualifier('Fast');
const failure = new Error('failure');

class Part {
  @PreDestroy() discard() {
    log.push('part destroyed');
  }
}
class Brittle {
  @PreDestroy() shatter() {
    throw failure;
  }
}

test('INJ-01 creation runs constructor, fields, initializers, post-construct', async () => {
  @Inject(Part)
  class Machine {
    @PostConstruct() ready() {
      log.push('post-construct');
    }
    @Inject(Part, Part) wire(a: Part, b: Part) {
      log.push(['initializer', a !== b, this.#secret, this.gear, this.belt]);
    }
    @Inject(Part) #secret!: Part;
    @Inject(Part) accessor gear!: Part;
    @Inject(Part) belt?: Part;
    constructor(part: Part) {
      log.push(['constructor', part, this.belt]);
    }
  }
  await using container = await boot(Machine, Part);
  container.get(Machine);
  const part = new Part();
  assert.deepEqual(log, [['constructor', part, undefined], ['initializer', true, part, part, part], 'post-construct']);
});

test('INJ-01 each class sees the fields and initializers of its ancestors done', async () => {
  class Base {
    @Inject(Part) a!: Part;
    @Inject() initBase() {
      log.push(`base initializer ${!!this.a}`);
    }
  }
  class Derived extends Base {
    @Inject(Part) b!: Part;
    @Inject() initDerived() {
      log.push(`derived initializer ${!!this.a} ${!!this.b}`);
    }
    @PostConstruct() ready() {
      log.push('ready');
    }
  }
  await using container = await boot(Derived, Part);
  container.get(Derived);
  assert.deepEqual(log, ['base initializer true', 'derived initializer true true', 'ready']);
});

test('INJ-02 post-construct callbacks all run, base class first, #private ones of one name too', async () => {
  class A {
    @PostConstruct() z() {
      log.push('A');
    }
  }
  class B extends A {
    @PostConstruct() #ready() {
      log.push('B');
    }
  }
  class C extends B {
    @PostConstruct() #ready() {
      log.push('C');
    }
  }
  await using container = await boot(C);
  container.get(C);
  assert.deepEqual(log, ['A', 'B', 'C']);
});

class Parent {
  @Inject(Part) part!: Part;
  @Inject() init() {
    log.push('init');
  }
  @PostConstruct() start() {
    log.push('start');
  }
  @Observes(String) hear(_text: string) {
    log.push('hear');
  }
  @PreDestroy() stop() {
    log.push('stop');
  }
}

/** Creates the bean, sends it an event and shuts down. */
async function live(Class) {
  await using container = await boot(annotate(Class, [Singleton()]), Part);
  assert.ok(container.get<Parent>(Class).part instanceof Part);
  container.emitter(String).fire('news');
}

test('INJ-03 fields, initializers, callbacks and observers are inherited', async () => {
  await live(class extends Parent {});
  assert.deepEqual(log, ['init', 'start', 'hear', 'stop', 'part destroyed']);
});

test('INJ-03 an override without the annotation switches the role off', async () => {
  class Silent extends Parent {}
  for (const name of ['init', 'start', 'hear', 'stop']) Silent.prototype[name] = () => log.push('override');
  await live(class extends Silent {});
  assert.deepEqual(log, ['part destroyed']);
});

test('INJ-03 an override with the annotation runs once, in place of the original', async () => {
  class Loud extends Parent {
    @PostConstruct() override start() {
      log.push('START');
    }
    @Observes(String) override hear() {
      log.push('HEAR');
    }
  }
  await live(Loud);
  assert.deepEqual(log, ['init', 'START', 'HEAR', 'stop', 'part destroyed']);
});

test('INJ-03 a subclass inherits the constructor list, unless it opts out with @Inject()', async () => {
  @Inject(Part)
  class Base {
    constructor(readonly part?: Part) {}
  }
  class Heir extends Base {}
  @Inject()
  class Rebel extends Base {}
  await using container = await boot(Heir, Rebel, Part);
  assert.ok(container.get(Heir).part instanceof Part);
  assert.equal(container.get(Rebel).part, undefined);
});

test('INJ-04 destruction runs pre-destroy, close(), then the dependents', async () => {
  @AutoClose()
  class Machine {
    @Inject(Part) part!: Part;
    close() {
      log.push('close');
    }
    @PreDestroy() stop() {
      log.push('pre-destroy');
    }
  }
  await using container = await boot(Machine, Part);
  await container.destroy(container.get(Machine));
  assert.deepEqual(log, ['pre-destroy', 'close', 'part destroyed']);
});

test('INJ-04 a product gets its disposer, close(), then the dependents', async () => {
  class Socket {
    close() {
      log.push('close');
    }
  }
  class Sockets {
    @Produces(Socket, { inject: [Part] }) @AutoClose() open(_part: Part) {
      return new Socket();
    }
    @Disposes(Socket) flush(_socket: Socket) {
      log.push('disposer');
    }
  }
  await using container = await boot(Sockets, Part);
  await container.destroy(container.get(Socket));
  assert.deepEqual(log, ['disposer', 'close', 'part destroyed']);
});

test('INJ-05 @AutoClose calls asyncDispose, else dispose, else close(), else nothing', async () => {
  const closers = [Symbol.asyncDispose, Symbol.dispose, 'close'];
  for (let first = 0; first <= closers.length; first++) {
    @AutoClose()
    @Singleton()
    class Resource {}
    for (const key of closers.slice(first)) Resource.prototype[key] = () => log.push(key);
    await using container = await boot(Resource);
    container.get(Resource);
  }
  assert.deepEqual(log, closers);
});

test('INJ-05 @AutoClose is harmless on a null product, and nothing is closed without it', async () => {
  @Singleton()
  class Door {
    @Produces(String) @Singleton() @AutoClose() nothing = null;
    close() {
      log.push('close');
    }
  }
  await using container = await boot(Door);
  assert.equal(container.get(String), null);
  await container.close();
  assert.deepEqual(log, []);
});

for (const step of ['constructor', 'initializer', 'post-construct']) {
  test(`INJ-06 an error in the ${step} arrives unchanged, undoes the dependents and is not cached`, async () => {
    let broken = true;
    const reach = (current) => {
      if (broken && current === step) throw failure;
    };
    @Singleton()
    @Inject(Part)
    class Machine {
      whole = false;
      constructor(_part: Part) {
        reach('constructor');
      }
      @Inject() wire() {
        reach('initializer');
      }
      @PostConstruct() start() {
        reach('post-construct');
        this.whole = true;
      }
      @PreDestroy() stop() {
        log.push('machine destroyed');
      }
    }
    await using container = await boot(Machine, Part);
    assert.equal(
      thrown(() => container.get(Machine)),
      failure,
    );
    assert.deepEqual(log, ['part destroyed']);
    broken = false;
    assert.ok(container.get(Machine).whole);
  });
}

/** A bean whose destruction fails twice before it gets to a dependent that works. */
function fragile(...annotations) {
  @Inject(Part, Brittle, Part)
  class Fragile {
    constructor(..._parts: unknown[]) {}
    touch() {}
    @PreDestroy() stop() {
      throw failure;
    }
  }
  return annotate(Fragile, annotations);
}

const Tenant = scope('Tenant', { normal: true });
const endings = {
  'destroy()': [[], (container, Fragile) => container.destroy(container.get(Fragile))],
  'close()': [[Singleton()], (container, Fragile) => container.get(Fragile) && container.close()],
  'runInRequest()': [
    [RequestScoped()],
    (container, Fragile) => container.runInRequest(() => container.get(Fragile).touch()),
  ],
  'end()': [
    [Tenant()],
    async (container, Fragile, tenants) => {
      await tenants.run('a', () => container.get(Fragile).touch());
      await tenants.end('a');
    },
  ],
} as const;
for (const [name, [annotations, end]] of Object.entries(endings)) {
  test(`INJ-06 ${name} destroys the rest and rejects with one flat AggregateError`, async () => {
    const Fragile = fragile(...annotations);
    const tenants = keyedContext(Tenant);
    await using container = await beans(Fragile, Part, Brittle)
      .observe(AfterBeanDiscovery, (event) => event.addContext(tenants))
      .initialize();
    const error = await rejection(end(container, Fragile, tenants));
    assert.ok(error instanceof AggregateError);
    assert.deepEqual(error.errors, [failure, failure]);
    assert.deepEqual(log, ['part destroyed', 'part destroyed']);
  });
}

test('INJ-06 errors of a destruction that the container started go to onError', async () => {
  class Listener {
    @Observes(String, { inject: [Brittle] }) hear(_text: string, _brittle: Brittle) {}
  }
  await using container = await beans(Listener, Brittle)
    .onError((error) => log.push(error))
    .initialize();
  assert.equal(container.emitter(String).fire('news'), 1);
  await container.close();
  assert.deepEqual(
    log.flatMap((error) => error.errors ?? error),
    [failure],
  );
});

test('INJ-06 the error of the function in runInRequest wins, and the others go to onError', async () => {
  const Fragile = fragile(RequestScoped());
  const reported = [];
  await using container = await beans(Fragile, Part, Brittle)
    .onError((error) => reported.push(error))
    .initialize();
  const own = new Error('own');
  const request = container.runInRequest(() => {
    container.get(Fragile).touch();
    throw own;
  });
  assert.equal(await rejection(request), own);
  assert.deepEqual(
    reported.flatMap((error) => error.errors ?? error),
    [failure, failure],
  );
});

test('INJ-07 a cycle through a normal-scoped bean works, in constructors and onto itself', async () => {
  @ApplicationScoped()
  @Inject(forward(() => Egg), forward(() => Hen))
  class Hen {
    name = 'hen';
    constructor(
      readonly egg,
      readonly self,
    ) {}
  }
  @Singleton()
  @Inject(Hen)
  class Egg {
    constructor(readonly hen: Hen) {}
  }
  await using container = await boot(Hen, Egg);
  const egg = container.get(Egg);
  assert.equal(egg.hen.egg, egg);
  assert.equal(egg.hen.self.self.name, 'hen');
});

test('INJ-07 a cycle of pseudo-scoped beans is a problem that prints the path', async () => {
  @Singleton()
  class Rock {
    @Inject(forward(() => Paper)) beatenBy;
  }
  class Paper {
    @Inject(forward(() => Scissors)) beatenBy;
  }
  @Inject(Rock)
  class Scissors {
    constructor(readonly beatenBy: Rock) {}
  }
  const problem = await onlyProblem(beans(Rock, Paper, Scissors), /Rock[^]*Paper[^]*Scissors[^]*Rock/);
  assert.equal(problem.code, 'CYCLE');
});

test('INJ-07 a bean that injects its own instance producer is a cycle', async () => {
  @Singleton()
  class Settings {
    @Inject(String) own;
    @Produces(String) host() {
      return 'localhost';
    }
  }
  assert.equal((await onlyProblem(beans(Settings), /Settings\.host/)).code, 'CYCLE');
});

test('INJ-07 calling a proxy whose instance is under construction throws with the path', async () => {
  @ApplicationScoped()
  @Inject(forward(() => Egg))
  class Hen {
    constructor(egg) {
      egg.hatch();
    }
    lay() {}
  }
  @ApplicationScoped()
  @Inject(Hen)
  class Egg {
    constructor(hen: Hen) {
      hen.lay();
    }
    hatch() {}
  }
  await using container = await boot(Hen, Egg);
  const error = thrown(() => container.get(Hen).lay());
  assert.ok(error instanceof IllegalStateError);
  assert.match(error.message, /Hen[^]*Egg[^]*Hen/);
});

const roles = [Inject(Part), Produces(Number), Disposes(String), Observes(Part)];
for (const [index, first] of roles.entries()) {
  for (const second of roles.slice(index + 1)) {
    test(`INJ-08 @${first.type.name} with @${second.type.name} on one method is a problem`, async () => {
      class Mixed {
        @Produces(String) text = '';
        both() {}
      }
      const pattern = /Mixed\.both/;
      await onlyProblem(
        beans(annotate(Mixed, [], { both: [first, second] }), Part),
        pattern,
        new RegExp(first.type.name),
        new RegExp(second.type.name),
      );
    });
  }
}

test('INJ-08 a field cannot be both injected and a producer', async () => {
  class Mixed {
    @Inject(Part) @Produces(Object) both;
  }
  await onlyProblem(beans(Mixed, Part), /Mixed\.both/, /Inject/, /Produces/);
});

test('INJ-08 a qualifier beside @Inject on a method is a problem that points to dep()', async () => {
  class Machine {
    @Inject(Part) @Fast() wire(_part: Part) {}
  }
  await onlyProblem(beans(Machine, Part), /Machine\.wire/, /dep\(/);
});

test('INJ-09 a dependent bean or producer learns where it is going', async () => {
  const Label = annotation<string>('Label');
  @Inject(InjectionPoint)
  class Probe {
    constructor(readonly point: InjectionPoint) {}
    @Produces(String, { inject: [InjectionPoint] })
    @Fast()
    static label(point: InjectionPoint) {
      return point.annotated.get(Label).value;
    }
  }
  @Inject(dep(String, Fast, Label('parameter')))
  class Host {
    @Inject(Probe) probe!: Probe;
    @Inject(String) @Fast() @Label('field') field!: string;
    constructor(readonly parameter: string) {}
  }
  await using container = await boot(Probe, Host);
  const {
    probe: { point },
    field,
    parameter,
  } = container.get(Host);
  assert.deepEqual([point.type, point.bean.beanClass, point.member], [Probe, Host, 'probe']);
  assert.deepEqual([field, parameter], ['field', 'parameter']);
});

test('INJ-09 InjectionPoint in another scope or in a disposer is a problem', async () => {
  @Singleton()
  class Shared {
    @Inject(InjectionPoint) point;
  }
  class Maker {
    @Produces(Map, { inject: [InjectionPoint] }) @ApplicationScoped() make(_point) {
      return new Map();
    }
    @Disposes(Map, { inject: [InjectionPoint] }) drop(_map, _point) {}
  }
  const report = (await problemsOf(beans(Shared, Maker))).map(({ message }) => message).join('\n');
  for (const place of ['Shared.point', 'Maker.make', 'Maker.drop']) assert.ok(report.includes(place), report);
});

@Inject(assisted<string>(), Part, assisted<number>())
class Window {
  constructor(
    readonly title: string,
    readonly part: Part,
    readonly width: number,
  ) {}
}

test('a factory fills the assisted parameters in order, and destroys what it made', async () => {
  class Desktop {
    @Inject(Factory.of(Window, assisted<string>(), assisted<number>())) windows!: Factory<Window, [string, number]>;
  }
  await using container = await boot(Desktop, Window, Part);
  const { windows } = container.get(Desktop);
  const window = windows.create('Mail', 800);
  assert.deepEqual(window, new Window('Mail', new Part(), 800));
  assert.equal((await windows.createAsync('News', 600)).title, 'News');
  await windows.destroy(window);
  assert.deepEqual(log, ['part destroyed']);
});

test('a factory with the wrong number of assisted arguments is a problem', async () => {
  const Desktop = annotate(class Desktop {}, [], { windows: [Inject(Factory.of(Window, assisted<string>()))] });
  await onlyProblem(beans(Desktop, Window, Part), /Desktop\.windows/, /assisted/);
});

test('asking for an assisted class directly says to use its factory', async () => {
  class Desktop {
    @Inject(Window) window!: Window;
  }
  await onlyProblem(beans(Desktop, Window, Part), /Desktop\.window/, /Factory\.of\(Window/);
  await using container = await boot(Window, Part);
  assert.throws(() => container.get(Window), /Factory\.of\(Window/);
});

test.run();
