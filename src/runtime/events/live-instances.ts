import type { Managed } from '../creation/managed.js';
import { isAlive } from '../creation/owner.js';

const MIN_SWEEP = 64;

/** The instances of a dependent bean that still exist, held weakly. */
export class LiveInstances {
  #references: WeakRef<Managed>[] = [];
  #sweepAt = MIN_SWEEP;

  add(record: Managed): void {
    if (this.#references.push(new WeakRef(record)) >= this.#sweepAt) this.#sweep();
  }

  /** A copy, oldest first, so that a delivery is not upset by instances that come and go. */
  snapshot(): Managed[] {
    this.#sweep();
    return this.#references.flatMap((reference) => reference.deref() ?? []);
  }

  #sweep(): void {
    this.#references = this.#references.filter((reference) => {
      const record = reference.deref();
      return record && isAlive(record);
    });
    this.#sweepAt = Math.max(MIN_SWEEP, 2 * this.#references.length);
  }
}
