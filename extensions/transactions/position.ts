import { AsyncResource } from 'node:async_hooks';
import { IllegalStateError } from 'sinter';
import type { UnitOfWork } from './unit-of-work.js';

/** A call that joined a transaction. While it runs, it must not go on in another one. */
export interface JoinedCall {
  running: boolean;
}

/** A call of a method that is not declared `async`. Only its result shows whether it is to have a transaction. */
export interface UndecidedCall {
  /** Whether it will probably end up in one. */
  readonly active: boolean;
  /** Whether observers with `During` wait for the decision. */
  readonly holdsEvents: boolean;
  readonly waiting: (() => void)[];
  /** Whether it has used `Transaction.query`, which needs one. */
  queried: boolean;
  /** Whether an observer with `During` has run as if there were none. */
  notified: boolean;
}

/** Where some code stands in relation to transactions. It follows that code through its awaits and timers. */
export class Position {
  undecided: UndecidedCall | undefined;
  /** For background work: where it was started. */
  left: Position | undefined;
  /** Like `left`, but kept when background work starts further background work. */
  origin: Position | undefined;
  #unit: UnitOfWork | undefined;
  #joined: JoinedCall | undefined;

  constructor(unit?: UnitOfWork, joined?: JoinedCall) {
    this.#unit = unit;
    this.#joined = joined;
  }

  /** The transaction, which may have ended by now. */
  get unit(): UnitOfWork | undefined {
    return this.#unit?.heir;
  }

  get active(): boolean {
    return this.undecided?.active ?? this.unit?.state === 'open';
  }

  /** Whether no transaction has a say in what the code does. */
  get free(): boolean {
    return !this.undecided && (!this.unit || this.unit.state === 'committed');
  }

  /** Puts an undecided call where `other` is, and lets what it has asked for go ahead. */
  decide(other: Position): void {
    const waiting = this.undecided?.waiting ?? [];
    this.undecided = undefined;
    this.#unit = other.#unit;
    this.#joined = other.#joined;
    this.origin = other.origin;
    for (const proceed of waiting) proceed();
  }

  /** Runs `action` at once, unless the call is undecided. */
  whenDecided<T>(action: () => T | PromiseLike<T>): Promise<T> {
    const run = async (): Promise<T> => action();
    const { undecided } = this;
    if (!undecided) return run();
    return new Promise((resolve) => undecided.waiting.push(AsyncResource.bind(() => resolve(run()))));
  }

  /**
   * Calls `action` with the open transaction, or with none if the code may act on its own. Otherwise it rejects, since
   * going on would commit the second half of a job without the first. `what` names the action in that error.
   */
  enter<T>(what: string, action: (unit: UnitOfWork | undefined) => T | PromiseLike<T>): Promise<T> {
    return this.whenDecided(() => {
      const { unit } = this;
      if (!unit || unit.state === 'open') return action(unit);
      if (unit.state === 'closing') return unit.ended.then(() => this.enter(what, action));
      if (unit.state === 'committed' && !this.#joined?.running) return action(undefined);
      const fate = { committed: 'has committed', unknown: 'has an unknown outcome' }[unit.state as string];
      throw new IllegalStateError(
        `${what} was called by work that has outlived its transaction: that of ${unit.name} ${fate ?? 'was rolled back'}. ` +
          'Await that work before the outermost @Transactional method returns, or make it @Asynchronous if it is independent.',
      );
    });
  }
}
