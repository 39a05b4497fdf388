import { AroundInvoke, Inject, Interceptor, Priority, annotate, type InvocationContext } from 'sinter';
import { Transactional } from './annotations.js';
import { TransactionRunner } from './transaction-runner.js';

/** A class and not a function, so that transactional beans depend on the driver and are destroyed before it. */
export class TransactionalInterceptor {
  constructor(private readonly runner: TransactionRunner) {}

  intercept(call: InvocationContext): unknown {
    if (!call.async) return call.proceed();
    return this.runner.run(`${call.bean.beanClass.name}.${String(call.method)}()`, () => call.proceed());
  }
}

annotate(TransactionalInterceptor, [Interceptor(), Transactional(), Priority(200), Inject(TransactionRunner)], {
  intercept: [AroundInvoke()],
});
