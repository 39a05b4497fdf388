import assert from 'node:assert/strict';
import { mock } from 'node:test';
import {
  all,
  annotate,
  annotation,
  dep,
  Emitter,
  Implements,
  Inject,
  Instance,
  Named,
  Observes,
  Produces,
  qualifier,
  token,
  type Bootstrap,
} from 'sinter';
import { ProcessAnnotatedType } from 'sinter/spi';
import { test } from 'uvu';
import { evaluate } from '../styles/evaluate.js';
import { beans } from '../support/problems.js';

const Fast = qualifier('Fast');

async function warningsOf(bootstrap: Bootstrap): Promise<string[]> {
  const { problems, warnings } = await bootstrap.inspect();
  assert.deepEqual(problems, []);
  return warnings.map(({ message }) => message);
}

class Checkout {
  @Fast() forgotten?: Date;
  @Inject(Date) @Fast() injected!: Date;
  @Produces(Date) @Fast() static produced = new Date();
  @Produces(String) @Named('title') static get title() {
    return '';
  }
}

test('initialize() warns of a qualifier on a field that is neither injected nor a producer', async () => {
  const warn = mock.method(console, 'warn', () => {});
  await (await beans(Checkout).initialize()).close();
  warn.mock.restore();
  assert.equal(warn.mock.callCount(), 1);
  assert.match(
    warn.mock.calls[0]!.arguments[0],
    /NO_EFFECT {2}Checkout\.forgotten has @Fast but no @Inject.*\n.*no-effect\.test\.ts:\d+.*\n +fix +add @Inject\(Type\)/,
  );
});

test('there is no warning if an extension adds @Inject to the field, or takes it away', async () => {
  const bootstrap = beans(Checkout).observe(ProcessAnnotatedType, (event) => {
    event.configureAnnotatedType().field('forgotten').add(Inject(Date));
    event.configureAnnotatedType().field('injected').remove(Inject);
  });
  assert.deepEqual(await warningsOf(bootstrap), []);
});

const Mailer = token<object>('Mailer');

function marked(Quick, dependency) {
  class Audit {
    on(_date) {}
  }
  return beans(
    annotate(class Smtp {}, [Implements(Mailer), Quick]),
    annotate(class Post {}, [Implements(Mailer)]),
    annotate(Audit, [], { on: [Observes(Date), Quick] }),
    annotate(class Receipts {}, [Inject(dependency)]),
  );
}

for (const [name, among, dependency] of [
  ['all()', 'beans', (mark) => all(Mailer, mark)],
  ['Instance.of()', 'beans', (mark) => Instance.of(Mailer, mark)],
  ['Emitter.of()', 'observers', (mark) => Emitter.of(Date, mark)],
] as const) {
  test(`an annotation() that ${name} takes for a qualifier is named, until the fix is applied`, async () => {
    const Quick = annotation('Quick');
    const warnings = await warningsOf(marked(Quick, dependency(Quick())));
    assert.equal(warnings.length, 1);
    assert.ok(warnings[0]!.includes(`@Quick on Receipts, constructor parameter 1 does not choose among ${among}`));
    assert.match(warnings[0]!, /@Quick +\(.*no-effect\.test\.ts:\d+\)\n +fix .*qualifier\('Quick'\)/);
    assert.deepEqual(await warningsOf(marked(Fast, dependency(Fast()))), []);
  });
}

test('an annotation() that only a point has is there to be read, and gets no warning', async () => {
  const Label = annotation('Label');
  assert.deepEqual(await warningsOf(marked(Fast, dep(Mailer, Label()))), []);
});

function autobound(onClass: string, onMethod: string) {
  const { Logger, Service } = evaluate(
    'legacy',
    `const Bind = (_, key, { value }) => ({ configurable: true, get() { return (...args) => value.apply(this, args); } });
    const Logged = S.interceptorBinding('Logged');
    @S.Interceptor() @Logged() @S.Priority(1) export class Logger {
      @S.AroundInvoke() around(call) { return call.proceed(); }
    }
    ${onClass} export class Service {
      @Bind ${onMethod} work() {}
      @Logged() other() {}
      get size() { return 1; }
    }`,
  );
  return beans(Logger, Service);
}

test("a method that a decorator hides from its class's interceptors is named, until the fix is applied", async () => {
  const warnings = await warningsOf(autobound('@Logged()', ''));
  assert.equal(warnings.length, 1);
  assert.match(warnings[0]!, /^NO_EFFECT {2}Service\.work is not intercepted.*put the binding on the method itself/s);
  assert.deepEqual(await warningsOf(autobound('@Logged()', '@Logged()')), []);
  assert.deepEqual(await warningsOf(autobound('', '')), []);
});

const wrapped = (subclass: string) =>
  evaluate(
    'legacy',
    `const Traced = (target) => ${subclass};
    @Traced @S.Named('mail') @S.Singleton() export class Mail {
      @S.Produces(String) address() { return ''; }
    }`,
  ).Mail;

test("what is lost to a legacy decorator's named subclass is listed, until the fix is applied", async () => {
  const warnings = await warningsOf(beans(wrapped('class Tracing extends target {}')));
  assert.equal(warnings.length, 1);
  assert.match(
    warnings[0]!,
    /subclass Tracing in the place of Mail\n +lost +@Named\("mail"\)\n +the producer Mail\.address\(\)\n/,
  );
  assert.deepEqual(await warningsOf(beans(wrapped('class extends target {}'))), []);
});

test("a legacy decorator's function that has no link to its class is named, until the fix is applied", async () => {
  for (const call of ['new target(...args)', 'Reflect.construct(target, args)']) {
    const wrapper = `function Wrapper(...args) { return ${call}; }`;
    const warnings = await warningsOf(beans(wrapped(wrapper)));
    assert.equal(warnings.length, 1);
    assert.match(warnings[0]!, /Wrapper is a function that constructs another class.*Wrapper\.prototype = target/s);
    const linked = beans(wrapped(`Object.assign(${wrapper}, { prototype: target.prototype })`));
    assert.deepEqual(await warningsOf(linked), []);
    assert.ok((await linked.inspect()).beans.some(({ name }) => name === 'mail'));
  }
  assert.deepEqual(await warningsOf(beans(wrapped('function Written() { this.map = new Map(); }'))), []);
});

test('written subclasses and mixins get no such warning', async () => {
  const subclasses = evaluate(
    'legacy',
    `@S.Named('base') abstract class Base { @S.Produces(String) address() { return ''; } }
    const [Renamed, e, base_1] = [Base, Base, { default: Base }];
    const mixin = (base) => class Mixed extends base {};
    export class Direct extends Base {}
    export class Aliased extends Renamed {}
    export class Minified extends e {}
    export class Imported extends base_1.default {}
    export const Mixed = mixin(Base);`,
  );
  assert.deepEqual(await warningsOf(beans(...Object.values<any>(subclasses))), []);
});

test.run();
