import { scope } from 'sinter';
import { AsyncVariable, type Context } from 'sinter/spi';
import type { UnitOfWork } from './unit-of-work.js';

/** Where the calling code stands: inside a transaction, or in background work that was started from inside one. */
interface Position {
  readonly inside?: UnitOfWork;
  readonly left?: UnitOfWork;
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

  current(): undefined {
    return undefined;
  }

  runInside<T>(unit: UnitOfWork, work: () => T): T {
    return this.#position.run({ inside: unit }, work);
  }

  runOutside<T>(work: () => T): T {
    const unit = this.inside;
    return this.#position.run(unit?.connection && { left: unit }, work);
  }
}
