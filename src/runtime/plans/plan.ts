import type { LinkedBean } from '../../beans/linked-bean.js';
import type { EventMetadata } from '../../spi/observer.js';
import { after, inSequence, type Later } from '../later.js';
import type { Lifetime } from '../lifetimes/lifetime.js';
import type { Owner } from '../lifetimes/owner.js';

/** How values are being asked for. */
export interface CreationalContext {
  /** Whether the caller can wait. */
  readonly async: boolean;
  /** The instance that asks, where an await has taken it off the stack. */
  readonly askedBy?: Lifetime | undefined;
  readonly metadata?: EventMetadata | undefined;
  /** The arguments of `Factory.create` that have yet to be used. */
  readonly assisted?: unknown[] | undefined;
  /** What a decorator wraps. */
  readonly delegate?: unknown;
}

export const NOW: CreationalContext = { async: false };
export const WHEN_READY: CreationalContext = { async: true };

/** Gives the value for an injection point. Creation recurses through these, so no module has to import its own callers. */
export interface Supplier {
  /** Appends the value to `values`, which keeps it out of reach of the promise. */
  fill(values: unknown[], owner: Owner, context: CreationalContext): Later<void>;
  /** Set if the value needs no owner, and need not know where it goes. */
  readonly shortcut?: Shortcut | undefined;
}

/** What compiled code uses in place of `fill`. */
export interface Shortcut {
  /** The value, once it can no longer change. */
  readonly ready?: unknown;
  /** Set where each call makes a new value from this plan. */
  readonly inlinable?: Plan | undefined;
  get(): unknown;
}

export function take(shortcut: Shortcut): unknown {
  return shortcut.ready !== undefined ? shortcut.ready : shortcut.get();
}

export function supplyAll(suppliers: readonly Supplier[], owner: Owner, context: CreationalContext): Later<unknown[]> {
  const values: unknown[] = [];
  const filled = inSequence(suppliers, (supplier) => supplier.fill(values, owner, context));
  return after(filled, () => values);
}

/** One step in the creation of an instance. The next waits if it returns a promise. */
export type Step = (lifetime: Lifetime, context: CreationalContext, plan: Plan) => unknown;

/** How the instances of one bean are made. */
export interface Plan {
  readonly bean: LinkedBean;
  /** One for each of `LinkedBean.inputs`. */
  readonly inputs: readonly Supplier[];
  readonly steps: readonly Step[];
  /** Whether it only supplies inputs, calls one function and sets fields. The compiler takes no other plan. */
  readonly simple: boolean;
  /** The step that puts a whole instance in its owner's care. */
  readonly track: (lifetime: Lifetime) => void;
  /** What its last step calls, while a monitor listens. */
  readonly report: ((instance: unknown, contextId?: number) => void) | undefined;
  /** For compiled code, which cannot wait: throws, since a function that was not declared async gave a promise. */
  readonly refuse: (bean: LinkedBean, promise: Promise<unknown>) => never;
}
