import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  ApplicationScoped,
  assisted,
  AsyncBeanError,
  Factory,
  forward,
  Inject,
  interceptorBinding,
  Observes,
  PostConstruct,
  PreDestroy,
} from 'sinter';
import { AfterBeanDiscovery } from 'sinter/spi';
import { collectGarbage, settle } from '../support/gate.js';
import { beans, boot, onlyProblem, problemsOf, thrown } from '../support/problems.js';

class Printer {
  released = false;
  @PreDestroy() release() {
    this.released = true;
  }
}

@Inject(assisted<string>(), Printer, assisted<number>())
class Report {
  @Inject(Printer) spare!: Printer;
  stages: string[] = [];
  constructor(
    readonly title: string,
    readonly printer: Printer,
    readonly pages: number,
  ) {}
  @PostConstruct() open() {
    this.stages.push('opened');
  }
  @PreDestroy() close() {
    this.stages.push('closed');
  }
}

class Office {
  @Inject(Factory.of(Report, assisted<string>(), assisted<number>())) reports!: Factory<Report, [string, number]>;
}

test('INJ-10 create fills the assisted parameters in order, and injects the rest', async () => {
  await using container = await boot(Printer, Report, Office);
  const report = container.get(Office).reports.create('sales', 3);
  assert.deepEqual([report.title, report.pages, report.stages], ['sales', 3, ['opened']]);
  assert.ok(report.printer instanceof Printer && report.spare instanceof Printer);
});

test('each call has its own arguments, also once the factory is hot', async () => {
  await using container = await boot(Printer, Report, Office);
  const { reports } = container.get(Office);
  for (let pages = 0; pages < 5000; pages++) assert.equal(reports.create('', pages).pages, pages);
});

test('destroy ends one product with its dependents, once', async () => {
  await using container = await boot(Printer, Report, Office);
  const { reports } = container.get(Office);
  const [first, second] = [reports.create('a', 1), reports.create('b', 2)];
  await reports.destroy(first);
  await reports.destroy(first);
  assert.deepEqual([first.stages, first.printer.released], [['opened', 'closed'], true]);
  assert.deepEqual([second.stages, second.printer.released], [['opened'], false]);
});

test("products belong to the caller: they outlive the factory's owner, and can be collected", async () => {
  await using container = await boot(Printer, Report, Office);
  const office = container.get(Office);
  const kept = office.reports.create('kept', 1);
  const dropped = new WeakRef(office.reports.create('dropped', 1));
  await collectGarbage();
  assert.equal(dropped.deref(), undefined);
  await container.destroy(office);
  assert.deepEqual(kept.stages, ['opened']);
});

test('an asynchronous product needs createAsync, and overlapping calls keep their arguments', async () => {
  class Line {
    @PostConstruct() async connect() {
      await settle();
    }
  }
  @Inject(Line, assisted<string>())
  class Call {
    ready = false;
    constructor(
      _: Line,
      readonly number: string,
    ) {}
    @PostConstruct() async dial() {
      await settle();
      this.ready = true;
    }
  }
  class Phone {
    @Inject(Factory.of(Call, assisted<string>())) calls!: Factory<Call, [string]>;
  }
  await using container = await boot(Line, Call, Phone);
  const { calls } = container.get(Phone);
  const made = await Promise.all([calls.createAsync('1'), calls.createAsync('2')]);
  assert.deepEqual(
    made.map(({ number, ready }) => [number, ready]),
    [
      ['1', true],
      ['2', true],
    ],
  );
  const error = thrown(() => calls.create('3'));
  assert.ok(error instanceof AsyncBeanError);
  assert.match(error.message, /createAsync/);
});

test('a class may hold a factory of itself', async () => {
  @Inject(
    Factory.of(
      forward(() => Tree),
      assisted<number>(),
    ),
    assisted<number>(),
  )
  class Tree {
    readonly size: number;
    constructor(trees: Factory<Tree, [number]>, depth: number) {
      this.size = depth === 0 ? 1 : 1 + trees.create(depth - 1).size + trees.create(depth - 1).size;
    }
  }
  class Forest {
    @Inject(Factory.of(Tree, assisted<number>())) trees!: Factory<Tree, [number]>;
  }
  await using container = await boot(Tree, Forest);
  assert.equal(container.get(Forest).trees.create(3).size, 15);
});

test('products are intercepted like any bean', async () => {
  const Loud = interceptorBinding('Loud');
  @Inject(assisted<string>())
  @Loud()
  class Sign {
    constructor(readonly text: string) {}
    read() {
      return this.text;
    }
  }
  class Painter {
    @Inject(Factory.of(Sign, assisted<string>())) signs!: Factory<Sign, [string]>;
  }
  await using container = await beans(Sign, Painter)
    .observe(AfterBeanDiscovery, (event) => {
      event
        .addInterceptor()
        .addBinding(Loud())
        .intercept((context) => String(context.proceed()).toUpperCase());
    })
    .initialize();
  assert.equal(container.get(Painter).signs.create('stop').read(), 'STOP');
});

test('asking for an assisted class directly says to use its factory', async () => {
  class Direct {
    @Inject(Report) report!: Report;
  }
  await onlyProblem(beans(Printer, Report, Direct), /Direct\.report/, /Factory\.of\(Report/);
  await using container = await boot(Printer, Report);
  assert.throws(() => container.get(Report), /Factory\.of\(Report/);
});

test('a factory with the wrong number of arguments is a problem', async () => {
  class Sloppy {
    @Inject(Factory.of(Report, assisted<string>())) reports!: Factory<Report, [string]>;
  }
  await onlyProblem(beans(Printer, Report, Sloppy), /Sloppy\.reports/, /\b1\b/, /\b2\b/);
});

test("the factory's class and what that class needs are validated at boot", async () => {
  assert.equal((await onlyProblem(beans(Printer, Office), /Report/, /Office\.reports/)).code, 'UNSATISFIED');
  assert.equal((await problemsOf(beans(Report, Office)))[0]?.code, 'UNSATISFIED');
});

test('assisted() on a scoped class, or on a method, is a problem', async () => {
  @ApplicationScoped()
  @Inject(assisted<string>())
  class Scoped {
    constructor(_text: string) {}
  }
  await onlyProblem(beans(Scoped), /Scoped/, /assisted/);
  class InMethod {
    @Inject(assisted<string>()) name(_title: string) {}
  }
  await onlyProblem(beans(InMethod), /InMethod\.name/, /constructor/);
});

test('a bean that only a factory can make may have a static observer', async () => {
  @Inject(assisted<string>())
  class Invoice {
    static heard: Date[] = [];
    constructor(readonly number: string) {}
    @Observes(Date) static note(date: Date) {
      Invoice.heard.push(date);
    }
  }
  await using container = await boot(Invoice);
  container.emitter(Date).fire(new Date());
  assert.equal(Invoice.heard.length, 1);
});

test.run();
