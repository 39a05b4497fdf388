import { AsyncResource } from 'node:async_hooks';
import type { Link } from './loan.js';
import { UnitOfWork } from './unit-of-work.js';

/** Begins a transaction or a savepoint, runs `work` in it, and ends it as `work` ends. */
export type Begin = (work: (link: Link) => Promise<unknown>) => Promise<unknown>;

/** One run of a call that starts a transaction or a savepoint. The caller ends `unit`. */
export class Attempt {
  constructor(
    public unit: UnitOfWork,
    private readonly perform: (unit: UnitOfWork) => Promise<unknown>,
  ) {}

  /** If `lazy`, the work starts at once, and nothing is begun until its first statement. */
  async run(begin: Begin, lazy: boolean): Promise<unknown> {
    const started = lazy ? this.perform(this.unit) : undefined;
    if (started && !(await Promise.race([this.unit.needed, started.then(() => false)]))) return started;

    let calls = 0;
    // A pool may call back in the context of whoever gave the connection back, which is another request.
    const work = AsyncResource.bind((link: Link) => {
      const repeated = calls++ > 0;
      if (repeated) this.#replaceUnit();
      this.unit.attach(link);
      return started && !repeated ? started : this.perform(this.unit);
    });
    try {
      return await begin(work);
    } catch (error) {
      this.unit.detach(error);
      throw error;
    }
  }

  /** A driver that retries by itself has rolled the last try back. */
  #replaceUnit(): void {
    const { name, settings } = this.unit;
    this.unit.discard();
    this.unit = new UnitOfWork(name, settings);
  }
}
