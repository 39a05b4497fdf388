import pLimit, { type LimitFunction } from 'p-limit';
import type { BeanManager } from 'sinter';
import { AsyncVariable } from 'sinter/spi';
import { watch } from './watched-promise.js';

/** The place of a running call under the limit. */
interface Slot {
  /** Runs the calls that the holder waits for, one at a time. It is `undefined` once the holder has ended. */
  lend: LimitFunction | undefined;
}

/** Runs one container's `Asynchronous` calls, at most `concurrency` at a time. */
export class BackgroundCalls {
  readonly #limit: LimitFunction;
  readonly #slot = new AsyncVariable<Slot>();

  constructor(
    private readonly manager: BeanManager,
    concurrency: number,
  ) {
    this.#limit = pLimit(concurrency);
  }

  run(work: () => unknown): Promise<unknown> {
    const callersSlot = this.#slot.get();
    const turn = new Turn();
    turn.queueOn(this.#limit);
    const result = this.manager.runInBackground(
      () => this.#holdSlot(work),
      (start) => turn.granted.then(start),
    );
    result.then(turn.finish, turn.finish);
    return watch(result, {
      // Calls that fill every slot and then wait for queued ones would wait for ever, so they lend their own.
      watched: () => turn.queueOn(callersSlot?.lend),
      ignored: (error) => this.manager.reportError(error),
    });
  }

  async #holdSlot(work: () => unknown): Promise<unknown> {
    const slot: Slot = { lend: pLimit(1) };
    try {
      return await this.#slot.run(slot, work);
    } finally {
      slot.lend = undefined;
    }
  }
}

/** A call's place in one queue or several. It occupies the first to reach it, and the others pass it over. */
class Turn {
  #grant: (() => void) | undefined;
  readonly granted = new Promise<void>((resolve) => (this.#grant = resolve));
  finish!: () => void;
  readonly #finished = new Promise<void>((resolve) => (this.finish = resolve));

  queueOn(limit: LimitFunction | undefined): void {
    void limit?.(async () => {
      if (!this.#grant) return;
      this.#grant();
      this.#grant = undefined;
      await this.#finished;
    });
  }
}
