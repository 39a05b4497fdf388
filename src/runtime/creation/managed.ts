import type { Point } from '../../beans/point.js';
import { NONE } from '../../metadata/none.js';
import type { EventMetadata } from '../../spi/observer.js';
import type { Store } from '../contexts/store.js';
import type { Binding } from './binding.js';

/** Something whose dependent objects die with it: an instance, or one call of an observer or a disposer. */
export class Owner {
  destroyed = false;
  /** Set once its own hooks have run, and its dependents go too. */
  ended = false;
  /** Only those with something to destroy, oldest first. */
  dependents: Set<Owner> | undefined = undefined;

  constructor(readonly owner?: Owner) {}

  get alive(): boolean {
    return !this.destroyed && (this.owner?.alive ?? true);
  }

  /** Whether it is too late to adopt a dependent. */
  get swept(): boolean {
    return this.ended || (this.owner?.swept ?? false);
  }

  adopt(dependent: Owner): void {
    // Up to now there may have been no reason for this one's own owner to retain it.
    if (!this.dependents) this.owner?.adopt(this);
    (this.dependents ??= new Set()).add(dependent);
  }
}

/** One instance of a bean, from the start of its creation. */
export class Managed extends Owner {
  /** What consumers get: the instance, inside its decorators if it has any. */
  value: unknown = undefined;
  instance: unknown = undefined;
  interceptors: readonly unknown[] = NONE;

  // These serve creation only.
  creating = true;
  /** Set once the instance itself is whole. It must then be destroyed, even if a decorator fails. */
  whole = false;
  inputs: readonly unknown[] = NONE;
  pending: Promise<Managed> | undefined = undefined;
  awaiting: Managed[] | undefined = undefined;

  constructor(
    readonly binding: Binding,
    /** The instance whose creation led to this one's. */
    public askedBy: Managed | undefined,
    readonly store: Store | undefined,
    owner?: Owner,
    readonly point?: Point,
  ) {
    super(owner);
  }

  /** Lets go of what only creation needed, so that an instance keeps nothing else alive. */
  endCreation(): void {
    this.creating = false;
    this.whole = true;
    this.inputs = NONE;
    this.pending = this.awaiting = this.askedBy = undefined;
  }
}

/** How values are being asked for. */
export interface Demand {
  /** Whether the caller can wait. */
  readonly async: boolean;
  readonly askedBy?: Managed | undefined;
  readonly metadata?: EventMetadata | undefined;
  /** The arguments of `Factory.create` that have yet to be used. */
  readonly assisted?: unknown[] | undefined;
  /** What a decorator wraps. */
  readonly delegate?: unknown;
}

export const NOW: Demand = { async: false };
export const WHEN_READY: Demand = { async: true };
