import { AroundInvoke, Inject, Interceptor, Priority, annotate, type InvocationContext } from 'sinter';
import { Transactional } from './annotations.js';
import type { TransactionOptions } from './options.js';
import { PlainMethods } from './plain-methods.js';
import { TransactionRunner } from './transaction-runner.js';
import { TransactionalMethods } from './transactional-methods.js';

/** A class and not a function, so that transactional beans depend on the driver and are destroyed before it. */
export class TransactionalInterceptor {
  constructor(
    private readonly runner: TransactionRunner,
    private readonly methods: TransactionalMethods,
    private readonly plainMethods: PlainMethods,
  ) {}

  intercept(invocation: InvocationContext): unknown {
    const { bean, method, bindings } = invocation;
    const plain = invocation.async ? undefined : this.methods.plain(bean.beanClass, method);
    if (plain?.synchronous) return invocation.proceed();
    const call = {
      name: `${bean.beanClass.name}.${String(method)}()`,
      options: (bindings.find(({ type }) => type === Transactional)?.value ?? {}) as TransactionOptions,
      work: () => invocation.proceed(),
    };
    return !plain || (plain.bound && plain.wrapsAsync) ? this.runner.run(call) : this.plainMethods.run(call, plain);
  }
}

annotate(
  TransactionalInterceptor,
  [Interceptor(), Transactional(), Priority(200), Inject(TransactionRunner, TransactionalMethods, PlainMethods)],
  { intercept: [AroundInvoke()] },
);
