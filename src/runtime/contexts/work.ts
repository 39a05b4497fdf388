import { platform } from '#platform';
import { IllegalStateError } from '../../errors/errors.js';
import { AsyncVariable } from '../../platform/async-variable.js';
import type { Scheduler } from '../../spi/bean-manager.js';
import type { Later } from '../later.js';
import type { Runtime } from '../runtime.js';

/** Counts tasks in flight. */
class Tasks {
  count = 0;
  #waiting: (() => void)[] = [];

  begin(): void {
    this.count++;
  }

  end(): void {
    if (--this.count > 0 || this.#waiting.length === 0) return;
    for (const resume of this.#waiting.splice(0)) resume();
  }

  track<T>(task: Later<T>): Later<T> {
    if (!(task instanceof Promise)) return task;
    this.begin();
    return task.finally(() => this.end());
  }

  async idle(): Promise<void> {
    while (this.count > 0) await new Promise<void>((resume) => this.#waiting.push(resume));
  }
}

/** The work that `close()` waits for. */
export class Work {
  readonly requests = new Tasks();
  readonly background = new Tasks();
  closing = false;
  /** Marks the shutdown's own observers and hooks, which may still open requests. */
  readonly #shutdown = new AsyncVariable<true>();
  /** Set once `close()` has stopped waiting for work. */
  stopping = false;
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Whether background work has anything to leave behind or take along. */
  get needsIsolation(): boolean {
    const { requests, contexts } = this.#runtime;
    return requests.used || contexts.extended;
  }

  /** Refuses a request that comes from outside while the container closes. */
  admitRequest(): void {
    if (!this.closing) return;
    const { requests } = this.#runtime;
    // Without request beans nothing marks background work, so while some runs the request may be its own.
    const unmarked = !requests.used && (this.background.count > 0 || this.stopping);
    if (unmarked || requests.current() || this.#shutdown.get()) return;
    throw new IllegalStateError('The container is closing, and accepts no new request.');
  }

  asShutdown<T>(work: () => T): T {
    this.stopping = true;
    return this.#runtime.requests.used ? this.#shutdown.run(true, work) : work();
  }

  runInBackground<T>(work: () => Later<T>, schedule?: Scheduler): Promise<T> {
    const { requests, contexts } = this.#runtime;
    const captured = contexts.capture();
    const inRequest = async (): Promise<T> => (requests.used ? (requests.run(work, 'onError') as Later<T>) : work());
    const start = captured.reduce((inner, context) => () => context.run(inner), inRequest);
    const run = async (): Promise<T> => {
      this.background.begin();
      try {
        await Promise.resolve();
        return await (schedule ? schedule(start) : start());
      } finally {
        for (const context of captured) context.release();
        this.background.end();
      }
    };
    return contexts.outside(run);
  }

  /** Resolves when nothing is in flight, or at the deadline. */
  async drain(deadline: number): Promise<void> {
    const isBusy = (): boolean => this.requests.count + this.background.count > 0;
    if (!isBusy()) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timedOut = new Promise<void>((resolve) => {
      if (deadline !== Infinity) timer = setTimeout(resolve, Math.max(0, deadline - platform.now()));
    });
    const drained = async (): Promise<void> => {
      while (isBusy()) await Promise.all([this.requests.idle(), this.background.idle()]);
    };
    await Promise.race([drained(), timedOut]);
    clearTimeout(timer);
  }
}
