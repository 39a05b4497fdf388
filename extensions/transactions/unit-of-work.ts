import type { TransactionPhase } from './annotations.js';
import type { Connection } from './driver.js';
import { RolledBackError } from './rolled-back-error.js';

/** An observer's call that waits for a phase. */
export interface Notification {
  readonly phase: TransactionPhase;
  readonly priority: number;
  deliver(): unknown;
}

/** One transaction: its connection, the calls that joined it and the notifications that wait for its end. */
export class UnitOfWork {
  #connection: Connection | undefined;
  #outcome: 'committed' | 'rolledBack' | undefined;
  #doom: RolledBackError | undefined;
  #joinedCalls = 0;
  readonly #beforeCompletion: Notification[] = [];
  readonly #afterCompletion: Notification[] = [];

  /** `name` is the call that starts it, as messages name it. */
  constructor(readonly name: string) {}

  /** `undefined` once the transaction takes no more statements. */
  get connection(): Connection | undefined {
    return this.#connection;
  }

  get hasRunningCalls(): boolean {
    return this.#joinedCalls > 0;
  }

  /** Runs everything that comes before the commit. It rejects if there must be none. */
  async perform(connection: Connection, work: () => unknown): Promise<unknown> {
    this.#connection = connection;
    try {
      const result = await work();
      // These observers may fire events of their own, so the queue can grow while it is emptied.
      while (!this.#doom && this.#beforeCompletion.length > 0) await this.#beforeCompletion.shift()!.deliver();
      if (this.#doom) throw this.#doom;
      return result;
    } finally {
      this.#connection = undefined;
    }
  }

  /** Runs a nested call. If it fails, what it wrote so far must not be committed, even if its caller carries on. */
  async join(name: string, work: () => unknown): Promise<unknown> {
    this.#joinedCalls++;
    try {
      return await work();
    } catch (cause) {
      this.#doom ??= new RolledBackError(`${name} failed in it`, { cause });
      throw cause;
    } finally {
      this.#joinedCalls--;
    }
  }

  /** Queues the notification, or else delivers or drops it as the outcome demands. */
  notify(notification: Notification): unknown {
    if (this.#outcome) return this.#isDue(notification) ? notification.deliver() : undefined;
    const inTime = notification.phase === 'beforeCompletion' && this.#connection !== undefined;
    const queue = inTime ? this.#beforeCompletion : this.#afterCompletion;
    queue.splice(queue.findLastIndex(({ priority }) => priority <= notification.priority) + 1, 0, notification);
    return undefined;
  }

  /** Delivers what waited for this outcome. It is too late for a failure to change that, so this never rejects. */
  async complete(outcome: 'committed' | 'rolledBack', report: (error: unknown) => void): Promise<void> {
    this.#outcome = outcome;
    this.#beforeCompletion.length = 0;
    for (const notification of this.#afterCompletion.splice(0)) {
      try {
        await this.notify(notification);
      } catch (error) {
        report(error);
      }
    }
  }

  #isDue({ phase }: Notification): boolean {
    return phase === 'afterCompletion' || (phase === 'afterFailure') === (this.#outcome === 'rolledBack');
  }
}
