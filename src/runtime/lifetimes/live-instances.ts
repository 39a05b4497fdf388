import type { Lifetime } from './lifetime.js';

const MIN_SWEEP = 64;

function isOrWillBeAlive(lifetime: Lifetime | undefined): boolean {
  return lifetime !== undefined && (lifetime.unfinished || lifetime.alive);
}

/** The instances of a dependent bean that still exist, held weakly. */
export class LiveInstances {
  /** The one that an event created. Nobody else holds it, and the next event should find it. */
  madeForEvents: Lifetime | undefined;
  #references: WeakRef<Lifetime>[] = [];
  #sweepAt = MIN_SWEEP;

  add(lifetime: Lifetime): void {
    if (this.#references.push(new WeakRef(lifetime)) >= this.#sweepAt) this.#sweep();
  }

  /** A copy, oldest first, so that a delivery is not upset by instances that come and go. */
  snapshot(): Lifetime[] {
    this.#sweep();
    return this.#references.flatMap((reference) => reference.deref() ?? []).filter(({ alive }) => alive);
  }

  #sweep(): void {
    this.#references = this.#references.filter((reference) => isOrWillBeAlive(reference.deref()));
    if (!isOrWillBeAlive(this.madeForEvents)) this.madeForEvents = undefined;
    this.#sweepAt = Math.max(MIN_SWEEP, 2 * this.#references.length);
  }
}
