import { Singleton } from 'sinter';
import {
  AfterBeanDiscovery,
  BeforeBeanDiscovery,
  ProcessInjectionTarget,
  ProcessObserverMethod,
  defineExtension,
  type BeanConfigurator,
  type Extension,
} from 'sinter/spi';
import { deferObserver } from './deferred-observers.js';
import { TransactionDriver } from './driver.js';
import { PlainMethods } from './plain-methods.js';
import { TransactionContext } from './transaction-context.js';
import { TransactionManager, transactionManager } from './transaction-manager.js';
import { TransactionRunner } from './transaction-runner.js';
import { CurrentTransaction, Transaction } from './transaction.js';
import { TransactionalInterceptor } from './transactional-interceptor.js';
import { TransactionalMethods } from './transactional-methods.js';

/** The extension behind `Transactional`, `During` and `Transaction`. The default driver is the `TransactionDriver` bean. */
export function transactions(driver?: TransactionDriver): Extension {
  if (driver !== undefined && typeof driver?.transaction !== 'function') {
    throw new TypeError('transactions() takes a driver, such as pgDriver(pool) or pgliteDriver(database), or nothing.');
  }
  if (driver && ('$with' in driver || 'selectFrom' in driver)) {
    throw new TypeError('transactions() takes a driver, not the ORM itself: drizzleDriver(db) or kyselyDriver(db).');
  }
  return defineExtension('transactions', (on) => {
    const context = new TransactionContext();
    const methods = new TransactionalMethods(driver && (driver.capabilities ?? {}));

    on(BeforeBeanDiscovery, (event) => event.addAnnotatedType(TransactionalInterceptor));
    on(ProcessInjectionTarget, (event) => {
      for (const problem of methods.read(event.annotatedType)) event.addProblem(problem);
    });
    // Late, so that other extensions have settled the observer's priority and whether it is async.
    on(ProcessObserverMethod, (event, manager) => deferObserver(event, context, manager), { priority: 4000 });
    on(AfterBeanDiscovery, (event, manager) => {
      const singleton = (): BeanConfigurator => event.addBean().scope(Singleton);
      event.addContext(context);
      if (driver)
        singleton()
          .addType(TransactionDriver)
          .produceWith(() => driver);
      singleton()
        .addType(Transaction)
        .produceWith(() => new CurrentTransaction(context));
      singleton().addType(TransactionManager).produceWith([TransactionRunner], transactionManager);
      singleton()
        .addType(TransactionalMethods)
        .produceWith(() => methods);
      singleton()
        .addType(TransactionRunner)
        .produceWith([TransactionDriver], (chosen) => new TransactionRunner(chosen, context, manager));
      singleton()
        .addType(PlainMethods)
        .produceWith([TransactionRunner], (runner) => new PlainMethods(runner))
        .disposeWith((plain) => (plain as PlainMethods).generators.abandonAll());
    });
  });
}
