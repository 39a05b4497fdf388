// Functions rather than a base class: V8 does not inline a call of super(), and every instance pays for its node.
import { after, inSequence, type Later } from '../later.js';

/** The states of a scope or a call. An instance has two more before these. */
export type OwnerState = 'alive' | 'destroying' | 'destroyed';

/** A node in the tree of owners: the container, the store of a context, an instance, or one call of a method. */
export interface Owner {
  readonly state: OwnerState | 'creating' | 'assembled';
  /** Absent for the container, and for an instance that belongs to the caller. */
  readonly parent: Owner | undefined;
  /** Only those with something to destroy in or below them, oldest first. Never empty. */
  dependents: Set<Owner> | undefined;
  /** Attaches or detaches this node, after it has gained its first dependent or lost its last. */
  review(): void;
  /** Destroys this node, and then those below it. A failure never stops the rest. */
  tearDown(failures: unknown[]): Later<void>;
}

/** Has the parent hold on to `node`, or let go of it. Either may spread towards the root. */
export function setAttached(node: Owner, attached: boolean): void {
  const { parent } = node;
  if (parent === undefined) return;
  if (attached) {
    if (parent.dependents) return void parent.dependents.add(node);
    parent.dependents = new Set<Owner>().add(node);
  } else {
    if (!parent.dependents?.delete(node) || parent.dependents.size > 0) return;
    parent.dependents = undefined;
  }
  parent.review();
}

/** Whether nobody would destroy a dependent that `owner` took on now. */
export function hasEnded(owner: Owner | undefined): boolean {
  while (owner && owner.state !== 'destroying' && owner.state !== 'destroyed') owner = owner.parent;
  return owner?.state === 'destroyed';
}

/** Destroys the dependents, newest first, and then those that their hooks have added. */
export function tearDownDependents(owner: Owner, failures: unknown[], spared?: Owner): Later<void> {
  const doomed = [...(owner.dependents ?? [])].filter((dependent) => dependent !== spared).reverse();
  if (doomed.length === 0) return;
  const destroyed = inSequence(doomed, (dependent) => dependent.tearDown(failures));
  return after(destroyed, () => tearDownDependents(owner, failures, spared));
}

/** An owner with nothing of its own to destroy: the container, or one call of an observer or a disposer. */
export class Holder implements Owner {
  state: OwnerState = 'alive';
  dependents: Set<Owner> | undefined = undefined;

  constructor(readonly parent: Owner | undefined) {}

  review(): void {
    setAttached(this, this.state === 'alive' && this.dependents !== undefined);
  }

  tearDown(failures: unknown[]): Later<void> {
    if (this.state !== 'alive') return;
    this.state = 'destroying';
    this.review();
    return after(tearDownDependents(this, failures), () => void (this.state = 'destroyed'));
  }
}
