import { scope } from 'sinter';
import { AsyncVariable, type Context } from 'sinter/spi';
import type { TransactionDriver, TransactionSettings } from './driver.js';
import type { Link } from './loan.js';
import { Position } from './position.js';

/** What a container's transactions do for an ORM's client, on behalf of the calling code. */
export interface ClientHost {
  readonly driver: TransactionDriver;
  statement<T>(use: (link: Link | undefined) => PromiseLike<T>): Promise<T>;
  savepoint<T>(inside: () => PromiseLike<T>, outside: () => PromiseLike<T>, settings: TransactionSettings): Promise<T>;
}

interface Entry {
  readonly context: TransactionContext;
  readonly position: Position;
}

/** One entry for each container, innermost first. An ORM's client is made before any container, and finds its own here. */
const entries = /* @__PURE__ */ new AsyncVariable<readonly Entry[]>();
const NOWHERE = /* @__PURE__ */ new Position();

/** The containers whose transactions the calling code is in or comes from, innermost first. */
export function surroundingHosts(): ClientHost[] {
  return entries.get()?.flatMap(({ context }) => context.host ?? []) ?? [];
}

/**
 * Whether the calling code is in a transaction of any container that has not committed, or is background work that
 * was started in one. It lets a library refuse what a rollback could not undo.
 */
export function inAnyTransaction(): boolean {
  return entries.get()?.some(({ position }) => !position.free || position.left?.free === false) ?? false;
}

/**
 * Follows the running transaction through awaits. It holds no beans: it is a `Context` so that the container leaves
 * the transaction behind when it starts background work or creates a singleton.
 */
export class TransactionContext implements Context {
  readonly scope = scope('RunningTransaction', { normal: true });
  host: ClientHost | undefined;

  get position(): Position {
    return entries.get()?.find(({ context }) => context === this)?.position ?? NOWHERE;
  }

  current(): undefined {
    return undefined;
  }

  runAt<T>(position: Position | undefined, work: () => T): T {
    const all = entries.get()?.filter(({ context }) => context !== this) ?? [];
    if (position) all.unshift({ context: this, position });
    return entries.run(all.length > 0 ? all : undefined, work);
  }

  runOutside<T>(work: () => T): T {
    const here = this.position;
    if (here === NOWHERE) return work();
    void here.whenDecided(() => {
      if (here.unit) here.unit.awaitsBackground = true;
    });
    const outside = new Position();
    outside.left = here.free ? undefined : here;
    outside.origin = outside.left ?? (here.origin?.active ? here.origin : undefined);
    return this.runAt(outside.origin && outside, work);
  }
}
