import type { TransactionPhase } from './annotations.js';

/** How a transaction ended. It is `'unknown'` if the commit got no answer. */
export type TransactionOutcome = 'committed' | 'rolledBack' | 'unknown';

/** An observer's call that waits for a phase. */
export interface Notification {
  readonly phase: TransactionPhase;
  readonly priority: number;
  deliver(): unknown;
}

/** The notifications that wait for the end of one transaction. */
export class Notifications {
  #outcome: TransactionOutcome | undefined;
  readonly #beforeCompletion: Notification[] = [];
  readonly #afterCompletion: Notification[] = [];

  /** Queues the notification, or else delivers or drops it as the outcome demands. */
  add(notification: Notification, transactionIsOpen: boolean): unknown {
    if (this.#outcome) return this.#deliverIfDue(notification);
    const inTime = notification.phase === 'beforeCompletion' && transactionIsOpen;
    const queue = inTime ? this.#beforeCompletion : this.#afterCompletion;
    queue.splice(queue.findLastIndex(({ priority }) => priority <= notification.priority) + 1, 0, notification);
    return undefined;
  }

  takeBeforeCompletion(): Notification | undefined {
    return this.#beforeCompletion.shift();
  }

  /** Delivers what waited for this outcome. It is too late for a failure to change that, so this never rejects. */
  async complete(outcome: TransactionOutcome, report: (error: unknown) => void): Promise<void> {
    this.#outcome = outcome;
    this.#beforeCompletion.length = 0;
    for (const notification of this.#afterCompletion.splice(0)) {
      try {
        await this.#deliverIfDue(notification);
      } catch (error) {
        report(error);
      }
    }
  }

  #deliverIfDue(notification: Notification): unknown {
    const { phase } = notification;
    const due =
      phase === 'afterCompletion' || this.#outcome === (phase === 'afterFailure' ? 'rolledBack' : 'committed');
    return due ? notification.deliver() : undefined;
  }
}
