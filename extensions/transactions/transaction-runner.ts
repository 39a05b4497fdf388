import { setTimeout as sleep } from 'node:timers/promises';
import { IllegalStateError, type BeanManager } from 'sinter';
import { Attempt, type Begin } from './attempt.js';
import { ConnectionWaits } from './connection-waits.js';
import type { TransactionDriver, TransactionSettings } from './driver.js';
import { currentLoan, type Link } from './loan.js';
import type { TransactionOutcome } from './notifications.js';
import { checkOptions, shortfall, type TransactionOptions } from './options.js';
import { Position } from './position.js';
import { savepointIn } from './savepoint.js';
import { isConflict } from './sql-state.js';
import type { ClientHost, TransactionContext } from './transaction-context.js';
import { UnitOfWork } from './unit-of-work.js';

const MAX_BACKOFF_MILLISECONDS = 200;
const CLIENT = "The driver's client";

/** A call to run in a transaction. */
export interface Call {
  /** As messages name it. */
  readonly name: string;
  readonly options: TransactionOptions;
  /** Whether `work` must start at once, with the transaction begun only at its first statement. */
  readonly lazy?: boolean;
  work(): unknown;
}

/** Runs calls in transactions. Each container has one. */
export class TransactionRunner implements ClientHost {
  readonly waits: ConnectionWaits;

  constructor(
    readonly driver: TransactionDriver,
    readonly context: TransactionContext,
    private readonly manager: BeanManager,
  ) {
    this.waits = new ConnectionWaits(driver);
    context.host = this;
  }

  /** Joins the transaction at `from`, or starts one, as the call's options say. */
  run(call: Call, from = this.context.position): Promise<unknown> {
    const { name, options } = call;
    return from.enter(name, (unit) => {
      checkOptions(options, name, this.driver.capabilities ?? {});
      if (!unit && options.propagation === 'mandatory') {
        throw new IllegalStateError(
          `${name} is 'mandatory', but was called outside a transaction. Call it from a @Transactional method.`,
        );
      }
      if (!unit) return this.#start(call, this.#begin(call, from.origin));
      if (options.propagation === 'requiresNew') {
        return this.#start(call, this.waits.beside(unit.root, name, this.#begin(call)));
      }
      const lacking = shortfall(options, unit.settings);
      if (lacking) {
        throw new IllegalStateError(
          `${name} asks for ${lacking}, but the transaction of ${unit.root.name} that it would join began without that. ` +
            "Give that call the option too, or make this one 'requiresNew'.",
        );
      }
      return options.propagation === 'nested' ? this.#nest(call, unit) : this.#join(call, unit);
    });
  }

  statement<T>(use: (link: Link | undefined) => PromiseLike<T>): Promise<T> {
    const { position } = this.context;
    return position.enter(CLIENT, async (unit) => {
      if (unit) return unit.statement(use);
      // With more connections, a statement that takes long is more likely slow than waiting.
      if (this.driver.capabilities?.connections !== 1) return use(undefined);
      const stopWatching = this.waits.watch(CLIENT, position.origin);
      return Promise.resolve(use(undefined)).finally(stopWatching);
    });
  }

  savepoint<T>(inside: () => PromiseLike<T>, outside: () => PromiseLike<T>, settings: TransactionSettings): Promise<T> {
    const { position } = this.context;
    const name = "A transaction() of the driver's client";
    const call: Call = { name, options: { ...settings, propagation: 'nested' }, work: inside };
    return position.enter(name, (unit) => (unit ? (this.run(call, position) as Promise<T>) : outside()));
  }

  async #join(call: Call, unit: UnitOfWork): Promise<unknown> {
    const joined = { running: true };
    try {
      // An async function, so that a query which only runs once it is awaited does so at this position.
      return await this.context.runAt(new Position(unit, joined), async () => call.work());
    } catch (error) {
      unit.heir.doom(call.name, error);
      throw error;
    } finally {
      joined.running = false;
    }
  }

  async #nest(call: Call, parent: UnitOfWork): Promise<unknown> {
    const unit = new UnitOfWork(call.name, parent.settings, parent);
    try {
      const result = await this.#attempt(call, unit).run(savepointIn(parent, call.name), true);
      unit.end('committed');
      return result;
    } catch (error) {
      unit.end('rolledBack');
      throw error;
    }
  }

  async #start(call: Call, begin: Begin): Promise<unknown> {
    for (let tries = 1; ; tries++) {
      const attempt = this.#attempt(call, new UnitOfWork(call.name, call.options));
      try {
        const result = await attempt.run(begin, call.lazy === true);
        await this.#complete(attempt.unit, attempt.unit.state === 'closing' ? 'committed' : 'rolledBack');
        return result;
      } catch (error) {
        // An error that came out of the work itself is about some other transaction's commit.
        const unknown = attempt.unit.state === 'closing' && (error as { code?: unknown })?.code === 'COMMIT_UNKNOWN';
        if (unknown || tries > (call.options.retries ?? 0) || !isConflict(error)) {
          await this.#complete(attempt.unit, unknown ? 'unknown' : 'rolledBack');
          throw error;
        }
        attempt.unit.discard();
      }
      // Random, so that the calls which clashed do not meet again.
      await sleep(Math.random() * Math.min(2 ** tries * 2, MAX_BACKOFF_MILLISECONDS));
    }
  }

  #attempt(call: Call, first: UnitOfWork): Attempt {
    return new Attempt(first, (unit) => this.context.runAt(new Position(unit), () => unit.perform(() => call.work())));
  }

  #begin({ name, options: { isolation, readOnly } }: Call, origin?: Position): Begin {
    return async (work) => {
      const stopWatching = this.waits.watch(name, origin);
      try {
        // The driver, and the sockets that it opens, belong to no transaction.
        return await this.context.runAt(undefined, () =>
          this.driver.transaction(
            (connection) => {
              stopWatching();
              return work({ connection, loan: currentLoan.get() });
            },
            { isolation, readOnly },
          ),
        );
      } finally {
        stopWatching();
      }
    };
  }

  #complete(unit: UnitOfWork, outcome: TransactionOutcome): Promise<void> {
    unit.end(outcome);
    return unit.notifications.complete(outcome, (error) => this.manager.reportError(error));
  }
}
