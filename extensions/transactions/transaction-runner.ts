import { AsyncResource } from 'node:async_hooks';
import { IllegalStateError, type BeanManager } from 'sinter';
import { warnOfDeadlock } from './deadlock-warning.js';
import type { Connection, TransactionDriver } from './driver.js';
import type { TransactionContext } from './transaction-context.js';
import { UnitOfWork } from './unit-of-work.js';

/** Runs calls in transactions. Each container has one. */
export class TransactionRunner {
  constructor(
    private readonly driver: TransactionDriver,
    private readonly context: TransactionContext,
    private readonly manager: BeanManager,
  ) {}

  /** Joins the caller's transaction, or starts one. `name` is the call as messages name it. */
  async run(name: string, work: () => unknown): Promise<unknown> {
    const unit = this.context.inside;
    if (unit?.connection) return unit.join(name, work);
    if (unit?.hasRunningCalls) {
      // As when Promise.all() rejects early: a new transaction would commit the second half of a rolled-back job.
      throw new IllegalStateError(
        `${name} was called by work that has outlived its transaction. Await that work before the outermost @Transactional method returns.`,
      );
    }
    return this.#start(name, work);
  }

  async #start(name: string, work: () => unknown): Promise<unknown> {
    const unit = new UnitOfWork(name);
    const warning = warnOfDeadlock(name, this.context.origin);
    // A pool may call back in the context of whoever gave the connection back, which is another request.
    const perform = AsyncResource.bind((connection: Connection) => {
      clearTimeout(warning);
      return this.context.runInside(unit, () => unit.perform(connection, work));
    });
    let committed = false;
    try {
      const result = await this.driver.transaction(perform);
      committed = true;
      return result;
    } finally {
      clearTimeout(warning);
      await unit.complete(committed ? 'committed' : 'rolledBack', (error) => this.manager.reportError(error));
    }
  }
}
