// One program for every compiler and both kinds of decorators.
import {
  ApplicationScoped,
  AroundInvoke,
  Bootstrap,
  Emitter,
  Implements,
  Inject,
  Interceptor,
  ObservesAsync,
  PostConstruct,
  PreDestroy,
  Priority,
  Produces,
  Singleton,
  interceptorBinding,
  qualifier,
  token,
  type InvocationContext,
} from 'sinter';
import { DefaultBean, defaults } from 'sinter/defaults';
import { AfterBeanDiscovery, defineExtension } from 'sinter/spi';

interface Mailer {
  send(to: string): Promise<void>;
}
const Mailer = token<Mailer>('Mailer');
const Clock = token<() => Date>('Clock');
const Sender = qualifier('Sender');
const Traced = interceptorBinding('Traced');

class OrderPlaced {
  constructor(
    readonly email: string,
    readonly at: Date,
  ) {}
}

@Singleton()
class Settings {
  @Produces(String) @Sender() static sender = 'shop';
}

@ApplicationScoped()
@DefaultBean()
@Implements(Mailer)
class ConsoleMailer implements Mailer {
  @Inject(String) @Sender() sender!: string;
  #sent = 0;

  async send(to: string) {
    this.#sent++;
    console.log(`mail from ${this.sender} to ${to}`);
  }

  @PreDestroy() report() {
    console.log(`sent ${this.#sent}`);
  }
}

@Interceptor()
@Traced()
@Priority(1)
class Tracer {
  @AroundInvoke() trace(context: InvocationContext) {
    console.log(`calling ${String(context.method)}`);
    return context.proceed();
  }
}

@ApplicationScoped()
@Inject(Mailer)
class Receipts {
  constructor(private readonly mailer: Mailer) {}

  @ObservesAsync(OrderPlaced) send(order: OrderPlaced) {
    return this.mailer.send(order.email);
  }
}

@ApplicationScoped()
@Inject(Emitter.of(OrderPlaced), Clock)
class Checkout {
  constructor(
    private readonly placed: Emitter<OrderPlaced>,
    private readonly now: () => Date,
  ) {}

  @PostConstruct() open() {
    console.log('open');
  }

  @Traced() finish(email: string) {
    return this.placed.fireAsync(new OrderPlaced(email, this.now()));
  }
}

@Inject(Clock)
class Stamp {
  constructor(readonly now: () => Date) {}
}

const clock = defineExtension('clock', (on) => {
  on(AfterBeanDiscovery, (event) => {
    event
      .addBean()
      .addType(Clock)
      .produceWith(() => () => new Date(0));
  });
});

const container = await new Bootstrap()
  .beanClasses(Settings, ConsoleMailer, Tracer, Receipts, Checkout, Stamp)
  .extensions(defaults(), clock)
  .initialize();
const order = await container.get(Checkout).finish('a@example.com');
console.log(order.at.toISOString());

// Enough lookups to make the bean hot, which is when Sinter tries to generate code.
console.log(`stamps ${new Set(Array.from({ length: 20_000 }, () => container.get(Stamp))).size}`);
await container.close();
