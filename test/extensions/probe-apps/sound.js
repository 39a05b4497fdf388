// A small application with one of everything that Probe and the command show.
import {
  annotate,
  ApplicationScoped,
  AroundInvoke,
  Bootstrap,
  Decorator,
  Delegate,
  dep,
  Emitter,
  Implements,
  Inject,
  Interceptor,
  interceptorBinding,
  Observes,
  ObservesAsync,
  Priority,
  Produces,
  qualifier,
  RequestScoped,
  Singleton,
  token,
} from 'sinter';
import { defineExtension, ProcessAnnotatedType } from 'sinter/spi';

export const Mailer = token('Mailer');
export const Clock = token('Clock');
export const Fast = qualifier('Fast');
export const Timed = interceptorBinding('Timed');

export class Order {
  constructor(card) {
    this.card = card;
  }
}

export class SmtpMailer {
  send() {}
}
annotate(SmtpMailer, [Singleton(), Implements(Mailer)]);

class QuickMailer {}
annotate(QuickMailer, [Fast(), Implements(Mailer)]);

class FaxMailer {}
annotate(FaxMailer, [Implements(Mailer)]);

class SignedMailer {
  constructor(inner) {
    this.inner = inner;
  }
}
annotate(SignedMailer, [Decorator(), Priority(1), Inject(dep(Mailer, Delegate()))]);

class Timer {
  time(context) {
    return context.proceed();
  }
}
annotate(Timer, [Interceptor(), Timed(), Priority(1)], { time: [AroundInvoke()] });

class Clocks {
  clock() {
    return () => 0;
  }
}
annotate(Clocks, [], { clock: [Produces(Clock)] });

export class Receipts {
  password = 'secret-field';
  constructor(mailer) {
    this.mailer = mailer;
  }
  async send(order) {
    if (order.card === 'bad') throw new Error('mailbox full');
    this.mailer.send();
  }
  count() {}
}
annotate(Receipts, [ApplicationScoped(), Inject(Mailer)], {
  send: [ObservesAsync(Order), Priority(1)],
  count: [Observes(Order), Priority(2)],
});

export class Cart {
  total() {
    return 3;
  }
}
annotate(Cart, [RequestScoped()]);

export class Checkout {
  constructor(placed, _clock, cart) {
    this.placed = placed;
    this.cart = cart;
  }
  async finish(card) {
    await Promise.resolve();
    this.cart.total();
    await this.placed.fireAsync(new Order(card));
  }
}
annotate(Checkout, [ApplicationScoped(), Timed(), Inject(Emitter.of(Order), Clock, Cart)]);

const noFax = defineExtension('no-fax', (on) => {
  on(ProcessAnnotatedType, (event) => event.veto('nobody has a fax'), { type: FaxMailer });
});

export default function sound() {
  return new Bootstrap()
    .beanClasses(Checkout, Cart, Receipts, SmtpMailer, QuickMailer, FaxMailer, SignedMailer, Timer, Clocks)
    .extensions(noFax);
}
