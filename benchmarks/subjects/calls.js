// A method call that passes through a proxy or an interceptor.
import assert from 'node:assert/strict';
import {
  annotate,
  ApplicationScoped,
  AroundInvoke,
  Bootstrap,
  Interceptor,
  interceptorBinding,
  Priority,
  Singleton,
} from 'sinter';
import { ProcessBean } from 'sinter/spi';

class Adder {
  base = 1;
  add(value) {
    return this.base + value;
  }
}

class Doubling {
  around(context) {
    return context.proceed() * 2;
  }
}

const boot = async (...classes) => (await new Bootstrap().beanClasses(...classes).initialize()).get(Adder);

function calling(adder, expected) {
  return { run: (turn) => adder.add(turn), check: () => assert.equal(adder.add(20), expected) };
}

function forwardingProxy(style) {
  const instance = new Adder();
  if (style === 'unbound') return new Proxy({}, { get: (_, key) => instance[key] });
  const get = (_, key) => {
    const value = instance[key];
    return typeof value === 'function' ? value.bind(instance) : value;
  };
  return new Proxy({}, { get });
}

export async function proxied({ contender, style }) {
  const adder = contender === 'sinter' ? await boot(annotate(Adder, [ApplicationScoped()])) : forwardingProxy(style);
  return calling(adder, 21);
}

/** A call of a singleton's method that looks the instance up each time. */
export async function invoked({ contender }) {
  let invoker;
  const makeInvoker = (event) => (invoker = event.createInvoker('add', { lookUpInstance: true }));
  const container = await new Bootstrap()
    .beanClasses(annotate(Adder, [Singleton()]))
    .observe(ProcessBean, makeInvoker, { type: Adder })
    .initialize();
  return calling({ add: contender === 'invoker' ? invoker : (value) => container.get(Adder).add(value) }, 21);
}

class Context {
  constructor(target, method, args) {
    this.target = target;
    this.method = method;
    this.args = args;
  }
  proceed() {
    return Adder.prototype.add.apply(this.target, this.args);
  }
}

class WrappedAdder extends Adder {
  interceptor = new Doubling();
  add(...args) {
    return this.interceptor.around(new Context(this, 'add', args));
  }
}

export async function intercepted({ contender }) {
  if (contender !== 'sinter') return calling(new WrappedAdder(), 42);
  const Doubled = interceptorBinding('Doubled');
  annotate(Doubling, [Interceptor(), Doubled(), Priority(1)], { around: [AroundInvoke()] });
  annotate(Adder, [Singleton()], { add: [Doubled()] });
  return calling(await boot(Adder, Doubling), 42);
}
