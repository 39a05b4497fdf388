import { setImmediate } from 'node:timers/promises';
import { IllegalStateError } from 'sinter';
import type { TransactionSettings } from './driver.js';
import { RolledBackError } from './errors.js';
import type { Link } from './loan.js';
import { Notifications, type Notification, type TransactionOutcome } from './notifications.js';
import { Turns, deferred, ignore } from './promises.js';
import { warnIfKeptWaiting } from './waiting-warning.js';

/** Taken on import, so that fake timers which a test installs later do not hold up a commit. */
const nextTurn = setImmediate;

/** `closing` takes no more statements and is on its way to a commit, `failing` on its way to a rollback. */
type State = 'open' | 'closing' | 'failing' | TransactionOutcome;

/** One try at a transaction, or at a savepoint in its `parent`. It takes statements even before it has a connection. */
export class UnitOfWork {
  readonly notifications: Notifications;
  /** Set when background work starts, which gets one turn of the event loop to add a statement, as an outbox does. */
  awaitsBackground = false;
  #state: State = 'open';
  #doom: RolledBackError | undefined;
  #discarded = false;
  #attached = false;
  readonly #savepoints = new Set<UnitOfWork>();
  readonly #statements = new Turns();
  readonly #link = deferred<Link>();
  readonly #needed = deferred<true>();
  readonly #aborted = deferred<never>();
  readonly #ended = deferred<TransactionOutcome>();

  /** `name` is the call that starts it, as messages name it. */
  constructor(
    readonly name: string,
    readonly settings: TransactionSettings,
    readonly parent?: UnitOfWork,
  ) {
    this.notifications = parent?.notifications ?? new Notifications();
    if (parent) parent.#savepoints.add(this);
  }

  get state(): State {
    return this.#state;
  }

  get root(): UnitOfWork {
    return this.parent?.root ?? this;
  }

  /** The unit that its work now belongs to: a released savepoint has become part of its parent. */
  get heir(): UnitOfWork {
    return this.parent && this.#state === 'committed' ? this.parent.heir : this;
  }

  get holdsConnection(): boolean {
    return this.root.#attached && this.root.#state === 'open';
  }

  /** Resolves at the first statement. */
  get needed(): Promise<true> {
    return this.#needed.promise;
  }

  get ended(): Promise<TransactionOutcome> {
    return this.#ended.promise;
  }

  attach(link: Link): void {
    this.#attached = true;
    this.#link.resolve(link);
  }

  /** Gives `use` the connection to itself, after the statements that came before. */
  statement<T>(use: (link: Link) => PromiseLike<T>): Promise<T> {
    if (this.#state !== 'open') {
      return Promise.reject(
        new IllegalStateError(`The transaction of ${this.name} has ended, and takes no statement.`),
      );
    }
    this.#needed.resolve(true);
    const stopWatching =
      this.#savepoints.size > 0 ? warnIfKeptWaiting(`A statement of ${this.name}`, () => this.#blocker()) : ignore;
    return this.#statements.take(() => {
      stopWatching();
      return this.#link.promise.then(use);
    });
  }

  /** Runs everything that comes before the commit. It rejects if there must be none. */
  async perform(work: () => unknown): Promise<unknown> {
    try {
      const result = await Promise.race([work(), this.#aborted.promise]);
      await this.#prepare();
      if (this.#doom) throw this.#doom;
      if (this.#state !== 'open') await this.#aborted.promise;
      this.#close('closing');
      return result;
    } catch (error) {
      this.abort(error);
      throw error;
    } finally {
      await this.#statements.finished;
    }
  }

  /** Forbids the commit: what the failed call `name` wrote must not be kept, even if its caller carries on. */
  doom(name: string, cause: unknown): void {
    this.#doom ??= new RolledBackError(`${name} failed in it`, { cause });
  }

  /** Stops taking statements, and makes `perform` reject without waiting for its work. */
  abort(error: unknown): void {
    if (this.#state !== 'open') return;
    this.#close('failing');
    this.#aborted.reject(error);
  }

  /** For when the driver has given up: statements that still wait for a connection fail with its error. */
  detach(error: unknown): void {
    this.abort(error);
    this.#link.reject(error);
  }

  end(outcome: TransactionOutcome): void {
    this.#state = outcome;
    if (this.parent) this.parent.#savepoints.delete(this);
    this.#ended.resolve(outcome);
  }

  /** Ends a try that another will replace. None of its events is delivered. */
  discard(): void {
    this.#discarded = true;
    this.end('rolledBack');
  }

  notify(notification: Notification): unknown {
    const deliver = (): unknown => (this.#losesEvents ? undefined : notification.deliver());
    return this.notifications.add({ ...notification, deliver }, this.root.#state === 'open');
  }

  /** Observers may fire events of their own, so the queue can grow while it is emptied. */
  async #prepare(): Promise<void> {
    while (!this.#doom && this.#state === 'open') {
      if (this.awaitsBackground) {
        this.awaitsBackground = false;
        await nextTurn();
      }
      this.#abortSavepoints();
      const next = this.parent ? undefined : this.notifications.takeBeforeCompletion();
      if (!next) return;
      await next.deliver();
    }
  }

  #blocker(): string | undefined {
    const savepoint = [...this.#savepoints].find((unit) => unit.#attached);
    return (
      savepoint &&
      `${savepoint.name}, which is 'nested' and has the connection to itself until it ends. If that call waits for this statement, both wait for ever.`
    );
  }

  get #losesEvents(): boolean {
    if (!this.parent) return this.#discarded;
    return this.#state === 'failing' || this.#state === 'rolledBack' || this.parent.#losesEvents;
  }

  #close(state: 'closing' | 'failing'): void {
    this.#state = state;
    this.#abortSavepoints();
  }

  /** A savepoint that is still open has the connection, and would hold up the end for as long as its call runs. */
  #abortSavepoints(): void {
    for (const savepoint of this.#savepoints) {
      savepoint.abort(
        new IllegalStateError(`${savepoint.name} was rolled back, because ${this.name} ended without awaiting it.`),
      );
    }
  }
}
