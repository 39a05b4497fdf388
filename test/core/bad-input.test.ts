import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  Bootstrap,
  Container,
  DeploymentError,
  Eager,
  IllegalStateError,
  Implements,
  Inject,
  Instance,
  Observes,
  PreDestroy,
  Priority,
  Produces,
  Singleton,
  SinterError,
  Startup,
  annotate,
  annotation,
  dep,
  forward,
  interceptorBinding,
  qualifier,
  scope,
  token,
} from 'sinter';
import { AfterBeanDiscovery, ProcessAnnotatedType, defineExtension } from 'sinter/spi';
import { beans, boot, onlyProblem, rejection } from '../support/problems.js';

const missing: any = undefined;
const failure = new Error('out of order');
class Clock {}

/** The message of the mistake, whether it is refused on the spot or at boot. */
async function complaint(configure: () => Bootstrap) {
  const error = await rejection((async () => configure().validate())());
  assert.ok(error instanceof TypeError || error instanceof DeploymentError, error.stack);
  return error.message;
}

for (const [place, where, define] of [
  [
    'a constructor list',
    /Shop/,
    () => {
      @Inject(Clock, missing)
      class Shop {
        constructor(_a, _b) {}
      }
      return Shop;
    },
  ],
  [
    'a field',
    /Shop\.clock/,
    () => {
      class Shop {
        @Inject(missing) clock;
      }
      return Shop;
    },
  ],
  [
    'an initializer',
    /Shop\.wire/,
    () => {
      class Shop {
        @Inject(missing) wire(_a) {}
      }
      return Shop;
    },
  ],
  [
    'a producer',
    /Shop\.make/,
    () => {
      class Shop {
        @Produces(missing) make() {}
      }
      return Shop;
    },
  ],
  [
    'an observer',
    /Shop\.hear/,
    () => {
      class Shop {
        @Observes(missing) hear(_event) {}
      }
      return Shop;
    },
  ],
  [
    '@Implements',
    /Shop/,
    () => {
      @Implements(missing)
      class Shop {}
      return Shop;
    },
  ],
  ['dep()', /dep|Shop/, () => annotate(class Shop {}, [Inject(dep(missing))])],
  ['Instance.of()', /Instance|Shop/, () => annotate(class Shop {}, [Inject(Instance.of(missing))])],
] as const) {
  test(`undefined in ${place} names the place, the circular import and forward()`, async () => {
    const message = await complaint(() => beans(Clock, define()));
    for (const pattern of [where, /circular import/, /forward/]) assert.match(message, pattern);
  });
}

test('a forward() that gives no type, or throws, is a problem that names the member', async () => {
  for (const later of [
    () => missing,
    () => {
      throw failure;
    },
  ]) {
    await onlyProblem(
      beans(annotate(class Shop {}, [], { clock: [Inject(forward(later))] })),
      /Shop\.clock/,
      /forward/,
    );
  }
});

test('undefined in beanClasses() points to a circular import', async () => {
  assert.match(await complaint(() => beans(Clock, missing)), /beanClasses[^]*circular import/);
});

test('a non-class in beanClasses() is refused', async () => {
  for (const value of [null, 'Clock', new Clock(), [Clock], () => {}, token('Clock'), Singleton] as any[]) {
    assert.match(await complaint(() => beans(value)), /beanClasses[^]*class/);
  }
});

test('the other methods of Bootstrap name themselves when they refuse an argument', async () => {
  for (const [method, ...args] of [
    ['modules', undefined],
    ['modules', Promise.resolve({})],
    ['scan', 42],
    ['value', 'name', 1],
    ['factory', Clock, [], 'make'],
    ['factory', Clock, () => 1],
    ['extensions', undefined],
    ['alternatives', 'Stub'],
    ['onError', 'log'],
    ['observe', AfterBeanDiscovery],
  ] as [string, ...unknown[]][]) {
    assert.match(await complaint(() => new Bootstrap()[method](...args)), new RegExp(method));
  }
});

for (const type of [Singleton, Inject, Produces, Priority, qualifier('Fast')] as any[]) {
  test(`@${type.name} without parentheses is a TypeError that shows them`, () => {
    const fix = new RegExp(`@${type.name}\\(`);
    for (const [where, define] of [
      [
        /Shop/,
        () => {
          @type
          class Shop {}
          return Shop;
        },
      ],
      [
        /open/,
        () =>
          class {
            @type open() {}
          },
      ],
      [
        /clock/,
        () =>
          class {
            @type clock;
          },
      ],
    ] as const) {
      assert.throws(define, { name: 'TypeError', message: fix });
      assert.throws(define, where);
    }
  });
}

test('annotate() refuses what is no class or no annotation', () => {
  assert.throws(() => annotate(missing, []), { name: 'TypeError', message: /annotate/ });
  assert.throws(() => annotate(class Shop {}, ['singleton'] as any), { name: 'TypeError', message: /Shop/ });
  assert.throws(() => annotate(class Shop {}, [], { clock: [Clock] } as any), { name: 'TypeError', message: /clock/ });
});

test('a parameter of an observer or producer that nothing fills is a problem', async () => {
  class Shop {
    @Observes(Clock) hear(_event: Clock, _clock: Clock) {}
  }
  await onlyProblem(beans(Clock, Shop), /Shop\.hear/, /parameter 2/, /inject/i);
  class Maker {
    @Produces(String) make(_clock: Clock) {
      return '';
    }
  }
  await onlyProblem(beans(Clock, Maker), /Maker\.make/, /parameter 1/, /inject/i);
});

for (const [verb, fail] of Object.entries({
  throws: () => {
    throw failure;
  },
  rejects: () => Promise.reject(failure),
})) {
  test(`an extension that ${verb} is a problem that names it, the event and the class`, async () => {
    const faulty = defineExtension('faulty', (on) => on(ProcessAnnotatedType, fail, { type: Clock }));
    const { code, cause } = await onlyProblem(
      beans(Clock).extensions(faulty),
      /faulty/,
      /ProcessAnnotatedType/,
      /Clock/,
      /out of order/,
    );
    assert.deepEqual([code, cause], ['EXTENSION', failure]);
  });
}

test('a lookup of something that is no type is a TypeError', async () => {
  await using container = await boot(Clock);
  assert.throws(() => container.get(missing), { name: 'TypeError', message: /circular import/ });
  assert.throws(() => container.get('clock' as any), TypeError);
  await assert.rejects(container.getAsync(missing), TypeError);
});

test('a lookup on a closed container says so, also one that worked before', async () => {
  const container = await boot(Clock);
  const clocks = container.select(Clock);
  container.get(Clock);
  clocks.get();
  await container.close();
  for (const lookup of [() => container.get(Clock), () => clocks.get(), () => [...clocks]]) {
    assert.throws(
      lookup,
      (error) => error instanceof IllegalStateError && error instanceof SinterError && /closed/.test(error.message),
    );
  }
  await assert.rejects(container.getAsync(Clock), IllegalStateError);
});

test('a failed boot leaves no bean, timer, listener or running container behind', async () => {
  @Singleton()
  @Eager()
  class Poller {
    timer = setInterval(() => {}, 1000);
    @PreDestroy() stop() {
      clearInterval(this.timer);
    }
    @Observes(Startup) start(_event) {
      throw failure;
    }
  }
  const traces = () => [
    process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout'),
    process.listeners('SIGTERM'),
    process.listeners('SIGINT'),
  ];
  const before = traces();
  const error = await rejection(beans(Poller).containerId('doomed').closeOnSignals().initialize());
  assert.equal(error.problems?.[0].cause ?? error, failure);
  assert.deepEqual(traces(), before);
  assert.throws(() => Container.current(), IllegalStateError);
});

test('a misspelt or mistyped option of a token or an annotation type is refused', () => {
  for (const [define, message] of [
    [() => token('T', { extend: [] } as never), /token\('T'\) has no option "extend"/],
    [() => token('T', { callable: 'yes' } as never), /"callable" must be true or false/],
    [() => annotation('A', { kind: 'scope' } as never), /annotation\('A'\) has no option "kind"/],
    [() => annotation('A', { from: 1 } as never), /"from" must be a function/],
    [() => annotation('A', { requires: true } as never), /"requires" must be the name of an extension/],
    [() => qualifier('Q', { nonbinding: 'label' } as never), /"nonbinding" must be an array/],
    [() => qualifier('Q', { repeatible: true } as never), /has no option "repeatible"/],
    [() => interceptorBinding('B', { carries: Singleton } as never), /"carries" must be an array/],
    [() => scope('S', true as never), /scope\('S'\) takes options as \{.*normal/],
  ] as const) {
    assert.throws(define, { name: 'TypeError', message });
  }
});

test.run();
