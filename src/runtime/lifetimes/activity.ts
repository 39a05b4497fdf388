// Which instance the calling code works for. A stack would mistake overlapping creations for cycles once it spans an
// await, so each instance knows who asked for it and what it awaits.
import { AsyncVariable } from '../../platform/async-variable.js';
import { postOrder } from '../../resolution/graph.js';
import type { Lifetime } from './lifetime.js';

/** The instance whose creation or hook is on the stack. */
let onStack: Lifetime | undefined;
/** The same after an await. Only hooks and asynchronous beans set it, since its first use slows every promise on Node 20. */
const acrossAwaits = new AsyncVariable<Lifetime>();

/** How many creations are waiting for a promise. Without one, nobody can be asking across an await. */
export const suspended = { count: 0 };

/** Makes `lifetime` the one on the stack, and gives the one to put back. */
export function swapActive(lifetime: Lifetime | undefined): Lifetime | undefined {
  const outer = onStack;
  onStack = lifetime;
  return outer;
}

export function runAs<T>(lifetime: Lifetime, work: () => T): T {
  const outer = swapActive(lifetime);
  try {
    return AsyncVariable.supported ? acrossAwaits.run(lifetime, work) : work();
  } finally {
    onStack = outer;
  }
}

/** Runs work that no creation or hook in progress waits for. */
export function runDetached<T>(work: () => T): T {
  return acrossAwaits.run(undefined, work);
}

/** A timer that an instance started counts as its own too, so ask for the state as well. */
export function activeLifetime(): Lifetime | undefined {
  return onStack ?? acrossAwaits.get();
}

/** The instance whose creation the calling code is part of. */
export function currentAsker(known?: Lifetime): Lifetime | undefined {
  const asker = known ?? onStack ?? (suspended.count > 0 ? acrossAwaits.get() : undefined);
  return asker?.unfinished ? asker : undefined;
}

/** Whether `waiter` can wait for `target` without waiting for itself. */
export function canAwait(waiter: Lifetime | undefined, target: Lifetime): boolean {
  if (!target.pending) return false;
  const blocked = new Set(waiter && postOrder([target], ({ awaiting }) => awaiting ?? []));
  for (let link = waiter; link; link = link.askedBy) if (blocked.has(link)) return false;
  return true;
}
