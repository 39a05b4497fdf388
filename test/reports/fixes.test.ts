// Each test makes a mistake, reads the fix that the message gives, applies it, and sees the boot succeed.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  all,
  Alternative,
  annotate,
  annotation,
  Any,
  ApplicationScoped,
  AroundInvoke,
  Bootstrap,
  Default,
  dep,
  Disposes,
  Eager,
  forward,
  Implements,
  Inject,
  Interceptor,
  interceptorBinding,
  Named,
  Observes,
  ObservesAsync,
  Priority,
  Produces,
  qualifier,
  Singleton,
  Specializes,
  stereotype,
  token,
  Typed,
  Vetoed,
  type InvocationContext,
} from 'sinter';
import { DefaultBean, defaults } from 'sinter/defaults';
import { AfterBeanDiscovery, defineExtension } from 'sinter/spi';
import { test } from 'uvu';
import { Project, root } from '../support/packed.js';
import { beans, problemsOf } from '../support/problems.js';

const covered = new Set<string>();

/** `application(0)` has the mistake. Each higher number applies one of the fixes that the message offers. */
function mends(code: string, title: string, says: RegExp[], application, fixes = 1) {
  covered.add(code);
  test(`${code}: ${title}`, async () => {
    const problems = await problemsOf(await application(0));
    const message = problems.find((problem) => problem.code === code)?.message ?? JSON.stringify(problems);
    for (const pattern of says) assert.match(message, pattern);
    for (let fix = 1; fix <= fixes; fix++) await (await (await application(fix)).initialize()).close();
  });
}

const bean = (name: string, ...annotations) => annotate({ [name]: class {} }[name]!, annotations.filter(Boolean));

function mail() {
  const Mailer = token<object>('Mailer');
  const mailer = (name: string, ...annotations) => bean(name, Implements(Mailer), ...annotations);
  const receipts = (...qualifiers) => bean('Receipts', Inject(dep(Mailer, ...qualifiers.filter(Boolean))));
  return { Mailer, mailer, receipts };
}

const Fast = qualifier('Fast');

mends(
  'AMBIGUOUS',
  'two named beans, and a point without a qualifier',
  [
    /A \(.*\) with @Named\("a"\)/,
    /B \(.*\) with @Named\("b"\)/,
    /a name keeps @Default/,
    /dep\(Mailer, Named\("a"\)\)/,
  ],
  (fix) => {
    const { mailer, receipts } = mail();
    return beans(mailer('A', Named('a')), mailer('B', Named('b')), receipts(fix && Named('a')));
  },
);

mends(
  'AMBIGUOUS',
  'an alternative must also be selected',
  [/give one a qualifier, mark one @DefaultBean, or mark one @Alternative and select it .*@Priority.*alternatives\(\)/],
  (fix) => {
    const { mailer, receipts } = mail();
    const marks = [[], [Fast], [DefaultBean()], [Alternative, Priority(1)], [Alternative]][fix]!;
    const A = mailer('A', ...marks);
    const bootstrap = beans(A, mailer('B'), receipts()).extensions(defaults());
    return fix === 4 ? bootstrap.alternatives(A) : bootstrap;
  },
  4,
);

mends(
  'AMBIGUOUS',
  'a producer that chooses among implementations of its own type',
  [/Chooser\.pick\(\) chooses among implementations/, /@Typed\(Smtp\), or give the implementations a qualifier/],
  (fix) => {
    const { Mailer, mailer, receipts } = mail();
    const [Smtp, Fake] = ['Smtp', 'Fake'].map((name) => {
      const type = mailer(name);
      return annotate(type, [[], [Typed(type)], [Fast]][fix]!);
    });
    class Chooser {
      pick(smtp, _fake) {
        return smtp;
      }
    }
    const inject = [Smtp, Fake].map((type) => (fix === 2 ? dep(type, Fast) : type));
    return beans(Smtp, Fake, annotate(Chooser, [], { pick: [Produces(Mailer, { inject })] }), receipts());
  },
  2,
);

mends(
  'AMBIGUOUS',
  'a producer that makes its choice with new',
  [/if Chooser\.pick\(\) chooses the implementation, .*@Typed\(Smtp\), or give each a qualifier/],
  (fix) => {
    const { Mailer, mailer, receipts } = mail();
    const Smtp = mailer('Smtp');
    class Chooser {
      @Produces(Mailer) pick() {
        return new Smtp();
      }
    }
    return beans(annotate(Smtp, [[], [Typed(Smtp)], [Fast]][fix]!), Chooser, receipts());
  },
  2,
);

mends(
  'AMBIGUOUS',
  'a class that a factory makes too',
  [/if only the factory of Pool is to make it, leave the class Pool out, or mark it @Vetoed/],
  (fix) => {
    const Pool = bean('Pool', fix === 2 && Vetoed);
    return beans(bean('Orders', Inject(Pool)), ...(fix === 1 ? [] : [Pool])).factory(Pool, [], () => new Pool());
  },
  2,
);

mends(
  'AMBIGUOUS',
  'a value that was meant to override another',
  [/if value\(\) is meant to override the rest, call replaceValue\(\)/, /or give one a qualifier, or remove one$/],
  (fix) => {
    const { Mailer, receipts } = mail();
    return beans(receipts()).value(Mailer, {})[fix ? 'replaceValue' : 'value'](Mailer, {});
  },
);

mends(
  'AMBIGUOUS',
  'a class that was meant to override another',
  [/if provide\(\) is meant.*call replace\(\)/],
  (fix) => {
    const { Mailer, mailer, receipts } = mail();
    return beans(mailer('Smtp'), receipts())[fix ? 'replace' : 'provide'](Mailer, bean('Fake'));
  },
);

mends('AMBIGUOUS', 'a point that asks for @Any', [/every bean has @Any/, /for all of them with all\(\)/], (fix) => {
  const { Mailer, mailer } = mail();
  return beans(mailer('A', Fast), mailer('B'), bean('Receipts', Inject(fix ? all(Mailer) : dep(Mailer, Any))));
});

for (const onClass of [true, false]) {
  for (const [code, rivals] of Object.entries({ UNSATISFIED: [], AMBIGUOUS: ['A', 'B'] })) {
    mends(
      code,
      `a producer that nothing selects, with @Alternative on its ${onClass ? 'class' : 'method'}`,
      [/Fakes\.fake\(\).* is an alternative that nothing selects/, /fix .*@Priority.*Bootstrap\.alternatives\(\)/],
      (fix) => {
        const { Mailer, mailer, receipts } = mail();
        class Fakes {
          @Produces(Mailer) fake() {
            return {};
          }
        }
        // The fix speaks of the class, but for the one case in which it speaks of the producer.
        const priority = fix === 1 ? [Priority(1)] : [];
        if (onClass) annotate(Fakes, [Alternative, ...priority]);
        else if (code === 'AMBIGUOUS') annotate(Fakes, priority, { fake: [Alternative] });
        else annotate(Fakes, [], { fake: [Alternative, ...priority] });
        const bootstrap = beans(...rivals.map((name) => mailer(name)), Fakes, receipts());
        return fix === 2 ? bootstrap.alternatives(Fakes) : bootstrap;
      },
      2,
    );
  }
}

mends(
  'AMBIGUOUS',
  'several alternatives that nothing selects',
  [/Fake would settle this.*\.ts:\d+\)\n +Stub would settle this/, /select one of those alternatives/],
  (fix) => {
    const { mailer, receipts } = mail();
    const Stub = mailer('Stub', Alternative, fix && Priority(1));
    return beans(mailer('A'), mailer('B'), mailer('Fake', Alternative), Stub, receipts());
  },
);

mends(
  'UNSATISFIED',
  'a qualifier that takes away @Default',
  [/ask for @Fast, as in dep\(Mailer, Fast\(\)\), or add @Default\(\) to Smtp/],
  (fix) => {
    const { mailer, receipts } = mail();
    return beans(mailer('Smtp', Fast, fix === 2 && Default), receipts(fix === 1 && Fast()));
  },
  2,
);

mends(
  'UNSATISFIED',
  'a class that was never listed',
  [/where +Pool +\(.*fixes\.test\.ts:\d+\)/, /add Pool or a subclass to Bootstrap\.beanClasses\(\)/],
  (fix) => {
    class Pool {}
    return beans(bean('Orders', Inject(Pool)), ...(fix ? [Pool] : []));
  },
);

mends(
  'UNSATISFIED',
  'a class that is named after the type that it injects is not taken for an implementation',
  [/^(?![^]*looks like)/, /add a class with @Implements\(Mailer\)/],
  (fix) => {
    const { Mailer, mailer } = mail();
    return beans(bean('MailerController', Inject(Mailer)), ...(fix ? [mailer('Smtp')] : []));
  },
);

mends(
  'UNSATISFIED',
  'a qualifier that was meant for a parameter, and hides its class instead',
  [/no bean matches Receipts/, /meant for parameter 2, take it off the class, and write dep\(Mailer, Fast\(\)\)/],
  (fix) => {
    const { Mailer, mailer } = mail();
    const Receipts = bean('Receipts', Inject(Date, fix ? dep(Mailer, Fast) : Mailer), !fix && Fast);
    return beans(mailer('Quick', Fast), mailer('Slow'), Receipts, bean('Shop', Inject(Receipts))).value(
      Date,
      new Date(),
    );
  },
);

mends(
  'CYCLE',
  'a producer that collects its own type',
  [/give those a qualifier and ask for all\(Type, Qualifier\(\)\)/],
  (fix) => {
    const { Mailer, mailer } = mail();
    class Chooser {
      @Produces(Mailer, { inject: [fix ? all(Mailer, Fast) : all(Mailer)] }) pick(mailers) {
        return mailers[0];
      }
    }
    return beans(mailer('Smtp', fix && Fast), Chooser);
  },
);

mends(
  'AMBIGUOUS',
  'an alternative that nothing selects would settle the tie',
  [
    /Fake would settle this, but is an alternative that nothing selects/,
    /select Fake with a @Priority or Bootstrap\.alt/,
  ],
  (fix) => {
    const { mailer, receipts } = mail();
    const Fake = mailer('Fake', Alternative, fix === 1 && Priority(1));
    const bootstrap = beans(mailer('A'), mailer('B'), mailer('Other', Alternative, Fast), Fake, receipts());
    return fix === 2 ? bootstrap.alternatives(Fake) : bootstrap;
  },
  2,
);

mends(
  'UNSATISFIED',
  'an alternative that nothing selects would satisfy the point',
  [/close +Fake has the type, but is an alternative that nothing selects/, /fix +give it a @Priority/],
  (fix) => {
    const { mailer, receipts } = mail();
    return beans(mailer('Other', Alternative, Fast), mailer('Fake', Alternative, fix && Priority(1)), receipts());
  },
);

for (const onPoint of [true, false]) {
  mends(
    'AMBIGUOUS',
    `annotation() in place of qualifier(), on ${onPoint ? 'a bean and the point' : 'a bean'}`,
    [
      /@Quick was made by annotation\(\)/,
      /make it with qualifier\('Quick'\)/,
      /where +@Quick +\(.*fixes\.test\.ts:\d+\)/,
    ],
    (fix) => {
      const { mailer, receipts } = mail();
      const Quick = fix ? qualifier('Quick') : annotation('Quick');
      return beans(mailer('A', Quick), mailer('B'), receipts(onPoint && Quick()));
    },
  );
}

mends(
  'UNSATISFIED',
  'two qualifiers with one name',
  [
    /another qualifier that is also named @Fast/,
    /@Fast as asked for +\(.*:(\d+)\)\n +@Fast of Smtp +\(.*:(?!\1\))\d+\)/,
    /call qualifier\('Fast'\) once/,
  ],
  (fix) => {
    const { mailer, receipts } = mail();
    return beans(mailer('Slow'), mailer('Smtp', Fast), receipts(fix ? Fast : qualifier('Fast')));
  },
);

const loaded: unknown[] = [];

mends(
  'UNSATISFIED',
  'a class with @Implements that was not listed',
  [
    /Smtp implements Mailer, but was not added +\(.*fixes\.test\.ts:\d+\)/,
    /list Smtp in Bootstrap\.beanClasses\(\).*scan\(\)/,
  ],
  (fix) => {
    const { Mailer, receipts } = mail();
    @Implements(Mailer)
    class Smtp {}
    loaded.push(Smtp);
    return [beans(receipts()), beans(receipts(), Smtp), beans(receipts()).modules({ Smtp })][fix];
  },
  2,
);

mends(
  'UNSATISFIED',
  'a class that was not listed, and has a subclass that was not either',
  [/list Pool itself or FakePool in Bootstrap\.beanClasses\(\)/],
  (fix) => {
    class Pool {}
    @Implements(token('Closeable'))
    class FakePool extends Pool {}
    loaded.push(FakePool);
    return beans(bean('Orders', Inject(Pool)), ...[[], [Pool], [FakePool]][fix]!);
  },
  2,
);

mends(
  'AMBIGUOUS',
  'a class that ties with its subclass',
  [/if Pool is only a base class.*@Vetoed.*@Specializes/],
  (fix) => {
    const Pool = bean('Pool', fix === 1 && Vetoed);
    const FakePool = annotate(class FakePool extends Pool {}, fix === 2 ? [Specializes] : []);
    return beans(FakePool, Pool, bean('Orders', Inject(Pool)));
  },
  2,
);

mends(
  'UNSATISFIED',
  'a class that was not even loaded',
  [/@Implements\(Mailer\) to Bootstrap\.beanClasses\(\) or scan\(\)/],
  (fix) => {
    const { mailer, receipts } = mail();
    return fix ? beans(receipts(), mailer('Smtp')) : beans(receipts());
  },
);

for (const [code, rivals] of Object.entries({ UNSATISFIED: [], AMBIGUOUS: ['A', 'B'] })) {
  mends(
    code,
    "a qualifier on the consumer's class that was meant for its parameter",
    [/@Fast on the class Receipts qualifies that bean/, /dep\(Mailer, Fast\(\)\)/],
    (fix) => {
      const { mailer, receipts } = mail();
      const Receipts = fix ? receipts(Fast()) : annotate(receipts(), [Fast]);
      return beans(mailer('Quick', Fast), ...rivals.map((name) => mailer(name)), Receipts);
    },
  );
}

mends('INVALID_BEAN', 'two @Observes on one method', [/@Observes\(\[Date, RegExp\]\)/], (fix) => {
  class Audit {
    on(_event) {}
  }
  return beans(annotate(Audit, [], { on: fix ? [Observes([Date, RegExp])] : [Observes(Date), Observes(RegExp)] }));
});

mends('CYCLE', 'two beans need each other', [/make one of these @ApplicationScoped/], (fix) => {
  const A = bean('A', Inject(forward(() => B)), fix && ApplicationScoped);
  const B = bean('B', Inject(A));
  return beans(A, B);
});

mends('TOO_DEEP', 'a long chain of dependent beans', [/make some beans along it @Singleton/], (fix) => {
  const chain = [bean('Link0')];
  for (let n = 1; n < 300; n++) chain.push(bean(`Link${n}`, Inject(chain.at(-1)!), fix && n === 150 && Singleton));
  return beans(...chain);
});

mends(
  'DUPLICATE_NAME',
  'two beans with one name',
  [/rename one, or mark one @Alternative and select it with a @Priority/],
  (fix) =>
    beans(
      bean('A', Named('a')),
      bean('B', Named(fix === 1 ? 'b' : 'a'), ...(fix === 2 ? [Alternative, Priority(1)] : [])),
    ),
  2,
);

mends('UNKNOWN_TYPE', 'a class that is not defined yet', [/write forward\(\(\) => TheClass\)/], (fix) => {
  let Later;
  const Early = bean('Early', Inject(fix ? forward(() => Later) : Later));
  Later = bean('Later');
  return beans(Early, Later);
});

mends('INVALID_INJECTION', 'a parameter with a nameless @Named', [/write Named\('theName'\)/], (fix) => {
  const { mailer, receipts } = mail();
  return beans(mailer('Smtp', Named('smtp')), receipts(fix ? Named('smtp') : Named()));
});

mends(
  'INVALID_DISPOSER',
  'a disposer without a producer',
  [/give it the type and the qualifiers of a producer/],
  (fix) => {
    class Dates {
      @Produces(Date) @Fast() today = new Date();
      @Disposes(Date) drop(_date) {}
    }
    return beans(fix ? annotate(Dates, [], { drop: [Fast] }) : Dates);
  },
);

mends('INVALID_OBSERVER', 'an async method with @Observes', [/mark it @ObservesAsync/], (fix) => {
  class Audit {
    async on(_date) {}
  }
  return beans(annotate(Audit, [], { on: [(fix ? ObservesAsync : Observes)(Date)] }));
});

mends(
  'INVALID_INTERCEPTION',
  'an interceptor without a binding',
  [/put an interceptorBinding\(\) on the class/],
  (fix) => {
    @Interceptor()
    @Priority(1)
    class Timer {
      @AroundInvoke() around(context: InvocationContext) {
        return context.proceed();
      }
    }
    return beans(fix ? annotate(Timer, [interceptorBinding('Timed')]) : Timer);
  },
);

mends('INVALID_STEREOTYPE', 'stereotypes that disagree', [/state the scope on the bean itself/], (fix) =>
  beans(bean('Torn', stereotype('One', Singleton), stereotype('Two', ApplicationScoped), fix && Singleton)),
);

mends('INVALID_SPECIALIZATION', 'a parent that is no bean', [/extend a bean class, and add that class too/], (fix) => {
  class Base {}
  @Specializes()
  class Heir extends Base {}
  return fix ? beans(Base, Heir) : beans(Heir);
});

mends('MISSING_EXTENSION', 'an annotation without its extension', [/Bootstrap\.extensions\(defaults\(\)\)/], (fix) =>
  beans(bean('Fallback', DefaultBean())).extensions(...(fix ? [defaults()] : [])),
);

mends('DUPLICATE_LIBRARY', 'a class that a second copy annotated', [/install Sinter once/], async (fix) => {
  // The CommonJS build is a second copy beside the ES modules.
  const sinter = await import(fix ? 'sinter' : pathToFileURL(join(root, 'dist/src/index.cjs')).href);
  return beans(sinter.annotate(class Service {}, [sinter.Singleton]));
});

mends('SCAN', 'a file that fails to import', [/leave it out with the option "exclude"/], (fix) => {
  const project = new Project();
  project.write({
    'beans/good.mjs': `import { annotate, Singleton } from ${JSON.stringify(pathToFileURL(join(root, 'dist/src/index.js')))};
      export const Good = annotate(class Good {}, [Singleton]);`,
    'beans/script.mjs': 'throw new Error("no arguments");',
  });
  return new Bootstrap().scan(join(project.dir, 'beans'), fix ? { exclude: 'script.mjs' } : {});
});

mends('EXTENSION', 'a synthetic bean that nothing makes', [/call produceWith\(\) or read\(\) on it/], (fix) =>
  new Bootstrap().extensions(
    defineExtension('clock', (on) =>
      on(AfterBeanDiscovery, (event) => {
        const clock = event.addBean().addType(Date);
        if (fix) clock.produceWith(() => new Date());
      }),
    ),
  ),
);

mends('STARTUP', 'an eager bean that throws', [/error +no address/, /cause for the stack trace/], (fix) => {
  @Singleton()
  @Eager()
  @Inject(String)
  class Database {
    constructor(address: string) {
      if (address === '') throw new Error('no address');
    }
  }
  return beans(Database).value(String, fix ? 'memory' : '');
});

test('every problem code has a fix that is tried', () => {
  const source = readFileSync(join(root, 'src/errors/problem.ts'), 'utf8');
  const codes = [...source.matchAll(/^ {2}\| '(\w+)'/gm)].map(([, code]) => code);
  assert.deepEqual(covered, new Set(codes));
});

test.run();
