// Functions rather than a base class: V8 does not inline a call of super(), and every instance pays for its record.

/** Something whose dependent objects die with it: an instance, or one call of an observer or a disposer. */
export interface Owner {
  readonly owner?: Owner | undefined;
  /** Set when its destruction starts. That can happen while it is still being created. */
  destroyed: boolean;
  /** Set once its own hooks have run, and its dependents go too. */
  ended: boolean;
  /** Only those with something to destroy, oldest first. */
  dependents: Set<Owner> | undefined;
}

export function createOwner(): Owner {
  return { owner: undefined, destroyed: false, ended: false, dependents: undefined };
}

export function isAlive({ destroyed, owner }: Owner): boolean {
  return !destroyed && (owner === undefined || isAlive(owner));
}

/** Whether it is too late to adopt a dependent. */
export function isSwept({ ended, owner }: Owner): boolean {
  return ended || (owner !== undefined && isSwept(owner));
}

export function adopt(owner: Owner, dependent: Owner): void {
  // Up to now there may have been no reason for this one's own owner to retain it.
  if (!owner.dependents && owner.owner) adopt(owner.owner, owner);
  (owner.dependents ??= new Set()).add(dependent);
}
