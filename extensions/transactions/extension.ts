import { Observes, ObservesAsync, Singleton } from 'sinter';
import {
  AfterBeanDiscovery,
  BeforeBeanDiscovery,
  ProcessInjectionTarget,
  ProcessObserverMethod,
  defineExtension,
  type AnnotatedMethod,
  type Extension,
} from 'sinter/spi';
import { During, Transactional } from './annotations.js';
import { deferObserver } from './deferred-observers.js';
import { TransactionDriver } from './driver.js';
import { TransactionContext } from './transaction-context.js';
import { TransactionRunner } from './transaction-runner.js';
import { CurrentTransaction, Transaction } from './transaction.js';
import { TransactionalInterceptor } from './transactional-interceptor.js';

/** The extension behind `Transactional`, `During` and `Transaction`. The default driver is the `TransactionDriver` bean. */
export function transactions(driver?: TransactionDriver): Extension {
  if (driver !== undefined && typeof driver?.transaction !== 'function') {
    throw new TypeError('transactions() takes a driver, such as pgDriver(pool) or pgliteDriver(database), or nothing.');
  }
  return defineExtension('transactions', (on) => {
    const context = new TransactionContext();

    on(BeforeBeanDiscovery, (event) => event.addAnnotatedType(TransactionalInterceptor));
    on(ProcessInjectionTarget, (event) => {
      const type = event.annotatedType;
      for (const method of type.methods) {
        for (const mistake of mistakesOn(method))
          event.addProblem(`${type.class.name}.${String(method.name)}() ${mistake}`);
      }
    });
    // Late, so that other extensions have settled the observer's priority and whether it is async.
    on(ProcessObserverMethod, (event, manager) => deferObserver(event, context, manager), { priority: 4000 });
    on(AfterBeanDiscovery, (event, manager) => {
      event.addContext(context);
      if (driver)
        event
          .addBean()
          .addType(TransactionDriver)
          .scope(Singleton)
          .produceWith(() => driver);
      event
        .addBean()
        .addType(Transaction)
        .scope(Singleton)
        .produceWith(() => new CurrentTransaction(context));
      event
        .addBean()
        .addType(TransactionRunner)
        .scope(Singleton)
        .produceWith([TransactionDriver], (chosen) => new TransactionRunner(chosen, context, manager));
    });
  });
}

function* mistakesOn(method: AnnotatedMethod): Iterable<string> {
  if (method.has(Transactional) && !method.async) {
    yield 'is @Transactional but not async, so it could not wait for the database. Declare it async.';
  }
  const observes = [method, ...method.parameters].some((part) => part.has(Observes) || part.has(ObservesAsync));
  if (method.has(During) && !observes) yield 'has @During but observes nothing. Add @Observes or @ObservesAsync.';
}
