import type { LinkedBean } from '../../beans/linked-bean.js';
import type { Point } from '../../beans/point.js';
import { NONE } from '../../metadata/lists.js';
import { after, type Later } from '../later.js';
import { hasEnded, setAttached, tearDownDependents, type Owner } from './owner.js';

/** What an instance needs from whatever made it. */
export interface Origin {
  readonly bean: LinkedBean;
  /** Whether its instances are made without a `Lifetime` once they are hot. Nothing may then depend on having one. */
  readonly traceless: boolean;
  /** Told whenever a finished instance starts or stops having something to destroy. */
  reviewed(lifetime: Lifetime): void;
  runHooks(lifetime: Lifetime, failures: unknown[]): Later<void>;
}

/**
 * One instance of a bean, from the start of its creation to the end of its destruction:
 * creating → assembled → alive → destroying → destroyed. A failed creation goes straight to `destroying`, and its
 * hooks run only if it was `assembled`, which means whole but for its decorators.
 */
export class Lifetime implements Owner {
  readonly bean: LinkedBean;
  state: Owner['state'] = 'creating';
  dependents: Set<Owner> | undefined = undefined;
  /** What consumers get: the instance, inside its decorators if it has any. */
  value: unknown = undefined;
  instance: unknown = undefined;
  interceptors: readonly unknown[] = NONE;
  /** Its place among the instances of its store, by age. */
  born = 0;

  // These serve creation only.
  inputs: readonly unknown[] = NONE;
  pending: Promise<Lifetime> | undefined = undefined;
  awaiting: Lifetime[] | undefined = undefined;

  constructor(
    readonly origin: Origin,
    readonly parent: Owner | undefined,
    /** The instance whose creation led to this one's. */
    public askedBy: Lifetime | undefined,
    readonly point: Point | undefined,
  ) {
    this.bean = origin.bean;
  }

  get unfinished(): boolean {
    return this.state === 'creating' || this.state === 'assembled';
  }

  /** Whether it can hear events. An owner that had nothing to destroy ends without telling those below it. */
  get alive(): boolean {
    return this.state === 'alive' && !hasEnded(this.parent);
  }

  /** Whether there is something to destroy in or below it, or to wait for. */
  get needsDestroying(): boolean {
    if (this.state === 'alive') return this.dependents !== undefined || this.bean.destructible;
    return this.unfinished && (this.dependents !== undefined || this.pending !== undefined);
  }

  review(): void {
    setAttached(this, this.needsDestroying);
    if (!this.unfinished) this.origin.reviewed(this);
  }

  assembled(): void {
    this.state = 'assembled';
  }

  /** Notes that creation goes on after a promise. */
  suspend(pending: Promise<Lifetime>): void {
    this.pending = pending;
    this.review();
  }

  finish(): void {
    this.leaveCreation('alive');
  }

  /** One that is still being created finds out by itself that its owner has ended. */
  tearDown(failures: unknown[]): Later<void> {
    return this.state === 'alive' ? this.destroy(true, failures) : setAttached(this, false);
  }

  /** Undoes a creation that failed, or that came too late. */
  abandon(failures: unknown[]): Later<void> {
    return this.destroy(this.state !== 'creating', failures);
  }

  private destroy(whole: boolean, failures: unknown[]): Later<void> {
    this.leaveCreation('destroying');
    const hooks = whole ? this.origin.runHooks(this, failures) : undefined;
    const below = after(hooks, () => tearDownDependents(this, failures));
    return after(below, () => void (this.state = 'destroyed'));
  }

  /** Lets go of what only creation needed, so that an instance keeps nothing else alive. */
  private leaveCreation(state: 'alive' | 'destroying'): void {
    const { bean, pending, dependents } = this;
    this.state = state;
    this.inputs = NONE;
    this.pending = this.awaiting = this.askedBy = undefined;
    if (bean.dependent || bean.destructible || pending !== undefined || dependents !== undefined) this.review();
  }
}
