import type { Point } from '../../beans/point.js';
import { NONE } from '../../metadata/lists.js';
import type { EventMetadata } from '../../spi/observer.js';
import type { Store } from '../contexts/store.js';
import type { Binding } from './binding.js';
import type { Owner } from './owner.js';

/** One instance of a bean, from the start of its creation. */
export class Managed implements Owner {
  destroyed = false;
  ended = false;
  dependents: Set<Owner> | undefined = undefined;
  /** What consumers get: the instance, inside its decorators if it has any. */
  value: unknown = undefined;
  instance: unknown = undefined;
  interceptors: readonly unknown[] = NONE;

  /** The instance that its store created before it. */
  older: Managed | undefined = undefined;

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
    readonly owner?: Owner,
    readonly point?: Point,
  ) {}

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
