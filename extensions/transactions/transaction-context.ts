import { scope } from 'sinter';
import { AsyncVariable, type Context } from 'sinter/spi';
import type { UnitOfWork } from './unit-of-work.js';

/** Where the calling code stands: inside a transaction, or in background work that was started from inside one. */
interface Position {
  readonly inside?: UnitOfWork;
  readonly left?: UnitOfWork;
  /** Like `left`, but kept when background work starts further background work. */
  readonly origin?: UnitOfWork;
}

/**
 * Follows the running transaction through awaits. It holds no beans: it is a `Context` so that the container leaves
 * the transaction behind when it starts background work or creates a singleton.
 */
export class TransactionContext implements Context {
  readonly scope = scope('RunningTransaction', { normal: true });
  readonly #position = new AsyncVariable<Position>();

  /** The caller's transaction, which may have ended by now. */
  get inside(): UnitOfWork | undefined {
    return this.#position.get()?.inside;
  }

  /** For an async observer: the transaction that its event was fired in. */
  get left(): UnitOfWork | undefined {
    return this.#position.get()?.left;
  }

  /** For background work: the transaction that started it, however indirectly. */
  get origin(): UnitOfWork | undefined {
    return this.#position.get()?.origin;
  }

  current(): undefined {
    return undefined;
  }

  runInside<T>(unit: UnitOfWork, work: () => T): T {
    return this.#position.run({ inside: unit }, work);
  }

  runOutside<T>(work: () => T): T {
    const left = this.inside?.connection && this.inside;
    const origin = left ?? (this.origin?.connection && this.origin);
    return this.#position.run(origin && { left, origin }, work);
  }
}
