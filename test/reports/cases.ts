import {
  all,
  Alternative,
  annotate,
  annotation,
  ApplicationScoped,
  AroundInvoke,
  assisted,
  Bootstrap,
  Decorator,
  Delegate,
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
  Priority,
  Produces,
  qualifier,
  Singleton,
  Specializes,
  stereotype,
  token,
  Typed,
  type InvocationContext,
} from 'sinter';
import { DefaultBean, defaults } from 'sinter/defaults';
import { AfterBeanDiscovery, defineExtension, ProcessAnnotatedType, ProcessBeanAttributes } from 'sinter/spi';
import { beans } from '../support/problems.js';

const Fast = qualifier('Fast');
const Slow = qualifier('Slow');

const named = (name: string) => ({ [name]: class {} })[name]!;

/** Made anew for each case, since a report names the classes of a token that were not added. */
export function parts() {
  const Mailer = token<object>('Mailer');
  const Clock = token<object>('Clock');

  @Inject(Mailer)
  class Receipts {
    constructor(readonly mailer: object) {}
  }

  class Newsletter {
    @Inject(Mailer) mailer!: object;
  }

  const mailer = (name: string, ...annotations: Parameters<typeof annotate>[1]) =>
    annotate(named(name), [Implements(Mailer), ...annotations]);
  return { Mailer, Clock, Receipts, Newsletter, mailer, smtp: () => mailer('SmtpMailer', ApplicationScoped) };
}

const vetoing = (type: Parameters<typeof annotate>[0], reason: string) =>
  defineExtension('testing', (on) => on(ProcessAnnotatedType, (event) => event.veto(reason), { type }));

/** Boots that fail, by the name of the file that holds the report. */
export const failures: Record<string, (given: ReturnType<typeof parts>) => Bootstrap> = {
  'ambiguous-and-vetoed'({ Mailer, Clock, Receipts, Newsletter, smtp }) {
    class Mailers {
      @Produces(Mailer) test() {
        return {};
      }
    }
    @Implements(Clock)
    class SystemClock {}
    @Inject(Receipts, Clock)
    class Checkout {
      constructor(
        readonly receipts: Receipts,
        readonly clock: object,
      ) {}
    }
    return beans(smtp(), Mailers, Receipts, Newsletter, SystemClock, Checkout).extensions(
      vetoing(SystemClock, 'replaced in tests'),
    );
  },
  'nothing-close': ({ Receipts }) => beans(Receipts),
  'lost-default': ({ Receipts, mailer }) => beans(Receipts, mailer('FastMailer', Fast)),
  'other-qualifiers': ({ Mailer, mailer }) =>
    beans(mailer('SlowMailer', Slow)).factory(String, [dep(Mailer, Fast)], () => ''),
  'unselected-alternative': ({ Receipts, mailer }) => beans(Receipts, mailer('FakeMailer', Alternative)),
  'cut-by-typed': ({ Receipts, mailer }) => beans(Receipts, mailer('HiddenMailer', Typed())),
  'missing-implements': ({ Receipts }) => beans(Receipts, named('PostalMailer')),
  'token-of-the-same-name': ({ Receipts }) => beans(Receipts).value(token<object>('Mailer'), {}),
  'displaced-default'({ mailer, smtp }) {
    const ConsoleMailer = mailer('ConsoleMailer', DefaultBean());
    return beans(ConsoleMailer, smtp())
      .factory(String, [ConsoleMailer], () => '')
      .extensions(defaults());
  },
  'classes-that-share-a-name': ({ Receipts, mailer }) => beans(Receipts, mailer('Sender'), mailer('Sender')),
  'tied-alternatives': ({ Receipts, mailer }) =>
    beans(Receipts, mailer('First', Alternative, Priority(5)), mailer('Second', Alternative, Priority(5))),
  cycle() {
    @Singleton()
    class Orders {
      @Inject(forward(() => Billing)) billing!: unknown;
    }
    @Inject(Orders)
    class Billing {
      constructor(readonly orders: Orders) {}
    }
    return beans(Orders, Billing);
  },
  definitions({ Clock }) {
    @Eager()
    class Warm {}
    class Pools {
      @Disposes(Clock) close(_clock: object) {}
      @Observes(Date) async onDate(_date: Date) {}
    }
    @Specializes()
    class Heir extends Date {}
    @Inject(assisted<string>())
    class Tab {
      constructor(readonly title: string) {}
    }
    const Torn = stereotype('Torn', Singleton, ApplicationScoped);
    return beans(
      Warm,
      Pools,
      Heir,
      Tab,
      annotate(named('Service'), [Torn, Singleton]),
      annotate(named('Unbound'), [Interceptor]),
      annotate(named('Circular'), [Inject(undefined as never)]),
      annotate(named('Cached'), [annotation('Cacheable', { requires: 'cache' })]),
      annotate(named('One'), [Named('same')]),
      annotate(named('Two'), [Named('same')]),
    ).factory(String, [all(Tab)], () => '');
  },
  extension: ({ smtp }) =>
    beans(smtp()).extensions(
      defineExtension('audit', (on) => {
        on(ProcessAnnotatedType, (event) => event.configureAnnotatedType().method('send'));
        on(AfterBeanDiscovery, (event) => event.addProblem('every mailer needs an owner'));
      }),
    ),
  startup: () =>
    beans(
      annotate(
        class Database {
          constructor() {
            throw new Error('connection refused');
          }
        },
        [Singleton, Eager],
      ),
    ),
  'control-characters': () => new Bootstrap().factory(String, [token('\u001b[2JEvil')], () => ''),
};

/** A sound application with something to say in every part of an explanation. */
export function explained() {
  const { Mailer, Clock, mailer, smtp } = parts();
  const Timed = interceptorBinding('Timed');
  class Timer {
    @AroundInvoke() around(context: InvocationContext) {
      return context.proceed();
    }
  }
  @Alternative()
  @Priority(20)
  @Implements(Mailer)
  class QueueMailer {
    @Timed() send() {}
    @Observes(Date) onDate(_date: Date) {}
  }
  const interceptor = (name: string) => annotate({ [name]: class extends Timer {} }[name]!, [Interceptor, Timed]);
  const Vetoed = mailer('OldMailer');
  const bootstrap = beans(
    smtp(),
    QueueMailer,
    mailer('BatchMailer', Alternative, Priority(10)),
    mailer('FastMailer', Fast),
    Vetoed,
    annotate(interceptor('Stopwatch'), [Priority(1)]),
    interceptor('Profiler'),
    annotate(named('Signing'), [Decorator, Priority(1), Inject(dep(Mailer, Delegate))]),
  ).extensions(
    vetoing(Vetoed, 'retired'),
    defineExtension('sharing', (on) => {
      on(ProcessBeanAttributes, (event) => event.configureBeanAttributes().scope(Singleton), { type: QueueMailer });
      on(AfterBeanDiscovery, (event) =>
        event
          .addBean()
          .addType(Clock)
          .produceWith(() => ({})),
      );
    }),
  );
  return { bootstrap, Mailer, Clock, QueueMailer, Vetoed };
}
