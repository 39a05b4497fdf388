import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  annotate,
  Bootstrap,
  IllegalStateError,
  Inject,
  interceptorBinding,
  Observes,
  Produces,
  qualifier,
  Singleton,
} from 'sinter';
import type { BeanManager } from 'sinter';
import {
  AfterBeanDiscovery,
  AfterTypeDiscovery,
  BeforeBeanDiscovery,
  defineExtension,
  ProcessAnnotatedType,
  ProcessBean,
  ProcessBeanAttributes,
  ProcessInjectionPoint,
  ProcessInjectionTarget,
  ProcessObserverMethod,
  ProcessProducer,
} from 'sinter/spi';
import { extended } from '../support/extended.js';
import { beans, onlyProblem, problemsOf, thrown } from '../support/problems.js';

const Fast = qualifier('Fast');
const Traced = interceptorBinding('Traced');

class Machine {
  @Inject(String) label!: string;
  @Produces(Date) built() {
    return new Date();
  }
  @Observes(Error) alarm() {}
}

type Mistake = [
  what: string,
  Event: { name: string },
  commit: (event: any, manager: BeanManager) => unknown,
  ...says: RegExp[],
];

const mistakes: Mistake[] = [
  ['adds undefined as a type', BeforeBeanDiscovery, (event) => event.addAnnotatedType(undefined), /undefined/],
  ['declares a string a qualifier', BeforeBeanDiscovery, (event) => event.addQualifier('Fast'), /annotation/],
  ['asks for beans too early', BeforeBeanDiscovery, (_, manager) => manager.beans, /AfterBeanDiscovery/],
  [
    'configures a method the class lacks',
    ProcessAnnotatedType,
    (event) => event.configureAnnotatedType().method('biult'),
    /Machine/,
    /biult/,
  ],
  [
    'adds what is no annotation',
    ProcessAnnotatedType,
    (event) => event.configureAnnotatedType().add('Singleton'),
    /Machine/,
    /annotation/,
  ],
  ['sets what is no annotated type', ProcessAnnotatedType, (event) => event.setAnnotatedType(Machine), /Machine/],
  ['lists what is no class', AfterTypeDiscovery, (event) => event.interceptors.push(undefined), /undefined/],
  [
    'gives a point a non-qualifier',
    ProcessInjectionPoint,
    (event) => event.configureInjectionPoint().addQualifier(Singleton()),
    /Machine\.label/,
    /qualifier/,
  ],
  [
    'gives a point a non-type',
    ProcessInjectionPoint,
    (event) => event.configureInjectionPoint().type('String'),
    /Machine\.label/,
  ],
  [
    'sets half an injection target',
    ProcessInjectionTarget,
    (event) => event.setInjectionTarget({ produce: () => ({}) }),
    /Machine/,
    /inject\b/,
  ],
  ['sets a producer without produce', ProcessProducer, (event) => event.setProducer({}), /Machine\.built/, /produce\b/],
  [
    'produces with a value',
    ProcessProducer,
    (event) => event.configureProducer().produceWith(new Date()),
    /Machine\.built/,
    /function/,
  ],
  [
    'gives a bean a non-qualifier',
    ProcessBeanAttributes,
    (event) => event.configureBeanAttributes().addQualifier(Traced()),
    /Machine/,
    /Traced/,
  ],
  [
    'gives a bean a priority that is no number',
    ProcessBeanAttributes,
    (event) => event.configureBeanAttributes().priority('high'),
    /Machine/,
    /priority/i,
  ],
  [
    'gives an observer a non-qualifier',
    ProcessObserverMethod,
    (event) => event.configureObserverMethod().addQualifier(Singleton()),
    /Machine\.alarm/,
    /qualifier/,
  ],
  [
    'gives an observer an unknown reception',
    ProcessObserverMethod,
    (event) => event.configureObserverMethod().reception('never'),
    /Machine\.alarm/,
    /ifExists/,
  ],
  [
    'adds a bean without produceWith',
    AfterBeanDiscovery,
    (event) => event.addBean().addType(Map),
    /Map/,
    /produceWith/,
  ],
  [
    'adds a bean with a non-qualifier',
    AfterBeanDiscovery,
    (event) =>
      event
        .addBean()
        .addType(Map)
        .addQualifier(Singleton())
        .produceWith(() => new Map()),
    /Singleton/,
    /qualifier/,
  ],
  [
    'adds an observer without notifyWith',
    AfterBeanDiscovery,
    (event) => event.addObserverMethod().observedType(Map),
    /Map/,
    /notifyWith/,
  ],
  [
    'adds an interceptor without a function',
    AfterBeanDiscovery,
    (event) => event.addInterceptor().addBinding(Traced()),
    /intercept\(/,
  ],
  [
    'adds an interceptor without a binding',
    AfterBeanDiscovery,
    (event) => event.addInterceptor().intercept(() => {}),
    /addBinding/,
  ],
  [
    'binds an interceptor to a qualifier',
    AfterBeanDiscovery,
    (event) =>
      event
        .addInterceptor()
        .addBinding(Fast())
        .intercept(() => {}),
    /Fast/,
    /binding/,
  ],
  ['adds what is no context', AfterBeanDiscovery, (event) => event.addContext({}), /context/i],
  ['vetoes a class, not its bean', AfterBeanDiscovery, (event) => event.veto(Machine), /bean/i],
];

for (const [what, Event, commit, ...says] of mistakes) {
  test(`an extension that ${what} is named, with the event and its subject`, async () => {
    const bootstrap = extended([Machine], (on) => on(Event as typeof ProcessBean, commit)).value(String, 'label');
    const [problem] = await problemsOf(bootstrap);
    assert.equal(problem?.code, 'EXTENSION');
    for (const pattern of [/tweak/, new RegExp(Event.name), ...says]) assert.match(problem.message, pattern);
  });
}

test('a synthetic bean that depends on undefined names its extension and the fix', async () => {
  const bootstrap = extended([], (on) =>
    on(AfterBeanDiscovery, (event) =>
      event
        .addBean()
        .addType(Map)
        .produceWith([undefined as never], () => new Map()),
    ),
  );
  await onlyProblem(bootstrap, /tweak/, /Map, parameter 1/, /forward/);
});

test('a kept event that is used late names the extension, the event and its subject', async () => {
  let kept!: ProcessAnnotatedType;
  await extended([Machine], (on) =>
    on(ProcessAnnotatedType, (event) => {
      kept = event;
    }),
  )
    .value(String, 'label')
    .validate();
  const error = thrown(() => kept.veto());
  assert.ok(error instanceof IllegalStateError);
  for (const pattern of [/tweak/, /ProcessAnnotatedType/, /Machine/]) assert.match(error.message, pattern);
});

test('a failing set-up function, constructor or observer method names its extension', async () => {
  const failure = new Error('broken');
  class BadConstructor {
    constructor() {
      throw failure;
    }
  }
  class BadObserver {
    @Observes(AfterBeanDiscovery) on() {
      throw failure;
    }
  }
  for (const extension of [
    defineExtension('badSetup', () => {
      throw failure;
    }),
    BadConstructor,
    BadObserver,
  ]) {
    const problem = await onlyProblem(beans().extensions(extension), new RegExp(extension.name));
    assert.deepEqual([problem.code, problem.cause], ['EXTENSION', failure]);
  }
});

test('an observer of undefined, or one without a handler, names its extension', async () => {
  await onlyProblem(
    extended([], (on) => on(undefined as never, () => {})),
    /tweak/,
    /undefined/,
  );
  await onlyProblem(
    extended([], (on) => on(ProcessBean, undefined as never)),
    /tweak/,
    /function/,
  );
});

test('what is no extension is refused at once', () => {
  assert.throws(() => new Bootstrap().extensions(undefined as never), TypeError);
  assert.throws(() => new Bootstrap().extensions((() => defineExtension('uncalled', () => {})) as never), TypeError);
  assert.throws(() => defineExtension('nothing', undefined as never), TypeError);
});

test('changing the annotations of an annotated type in place does not reach a later container', async () => {
  const Clock = annotate(class Clock {}, [Singleton()]);
  await beans(Clock)
    .observe(ProcessAnnotatedType, (event) => void event.annotatedType.annotations.pop())
    .inspect();
  await using container = await beans(Clock).initialize();
  assert.equal(container.get(Clock), container.get(Clock));
});

test.run();
