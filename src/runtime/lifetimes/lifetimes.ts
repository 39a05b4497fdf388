import { platform } from '#platform';
import { aggregate } from '../../errors/failures.js';
import { isPromise } from '../../platform/promises.js';
import { adoptPromise, after, attempt, type Later } from '../later.js';
import { Claims } from './claims.js';
import type { ContainerState } from './container-state.js';
import { HookWatchdog } from './hook-watchdog.js';
import { Holder, type Owner } from './owner.js';
import { Tasks } from './tasks.js';

/** What one container owns and is working on, and the ways to end a part of it. */
export class Lifetimes {
  readonly root = new Holder(undefined);
  readonly hooks: HookWatchdog;
  /** Requests and creations, which have a caller. */
  readonly foreground = new Tasks();
  /** Deliveries, destructions and other background work. */
  readonly background = new Tasks();

  constructor(
    readonly state: ContainerState,
    /** Never throws. */
    readonly reportError: (error: unknown) => void,
    /** Told of each destruction that the container started and that has yet to end. */
    private readonly onDiscarding: (ending: Promise<void>) => void,
    /** A child shares its parent's, as either may be asked to destroy a dependent bean of the parent. */
    readonly claims = new Claims(),
  ) {
    this.hooks = new HookWatchdog(reportError);
  }

  /** Sends the rejection of a promise that nobody awaits to `onError`. */
  leaveRunning(result: unknown): void {
    if (isPromise(result)) result.catch(this.reportError);
  }

  /** An owner for the dependents of one call. The observers of `@Destroyed` are called when the root is gone. */
  openCall(): Owner {
    return new Holder(this.root.state === 'destroyed' ? undefined : this.root);
  }

  /** For a caller who asked: rejects with whatever failed. */
  async destroyOrReject(doomed: Owner, activity = 'destroying beans'): Promise<void> {
    const failures: unknown[] = [];
    await this.background.track(doomed.tearDown(failures));
    if (failures.length > 0) throw aggregate(failures, activity);
  }

  /** Where the container started the destruction: failures go to `onError`, and `close()` and the request wait for it. */
  discard(doomed: Pick<Owner, 'tearDown'>): Later<void> {
    const failures: unknown[] = [];
    const ending = after(doomed.tearDown(failures), () => failures.forEach(this.reportError));
    if (ending instanceof Promise) this.onDiscarding(ending);
    return this.background.track(ending);
  }

  /** Discards `doomed` once the call has ended, or the promise that it returns has. */
  discardAfter(doomed: Owner, call: () => unknown): unknown {
    let result: unknown;
    try {
      result = adoptPromise(call());
      return result instanceof Promise ? result.finally(() => this.discard(doomed)) : result;
    } finally {
      if (!(result instanceof Promise)) void this.discard(doomed);
    }
  }

  /** For a caller who can wait: `doomed` is gone before the caller goes on to end what it depends on. */
  discardAndWait(doomed: Owner, call: () => unknown): Later<void> {
    const failures: unknown[] = [];
    const discarded = after(attempt(call, failures), () => this.discard(doomed));
    return after(discarded, () => {
      if (failures.length > 0) throw failures[0];
    });
  }

  /** Waits until nothing is in flight, or for the deadline. */
  drain(deadline: number): Later<void> {
    const isBusy = (): boolean => this.foreground.count + this.background.count > 0;
    if (!isBusy()) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timedOut = new Promise<void>((resolve) => {
      if (deadline !== Infinity) timer = setTimeout(resolve, Math.max(0, deadline - platform.now()));
    });
    const drained = async (): Promise<void> => {
      while (isBusy()) await Promise.all([this.foreground.idle(), this.background.idle()]);
    };
    return Promise.race([drained(), timedOut]).then(() => clearTimeout(timer));
  }
}
