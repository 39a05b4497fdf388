import { IllegalStateError } from '../../errors/errors.js';
import { attempt, type Later } from '../later.js';

/** Runs hooks and, once it has a limit, gives up on those that do not settle. */
export class HookWatchdog {
  /** The way to give up on each hook that has not settled, by the order in which they began. */
  readonly #unsettled = new Map<number, () => void>();
  #begun = 0;
  #limit = Infinity;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly reportError: (error: unknown) => void) {}

  limitTo(milliseconds: number): void {
    this.#limit = milliseconds;
    this.#restart();
  }

  run(name: () => string, hook: () => unknown, failures: unknown[]): Later<void> {
    const serial = this.#begun++;
    const errors: unknown[] = [];
    const running = attempt(hook, errors);
    if (!(running instanceof Promise)) return void failures.push(...errors);
    return new Promise((resume) => {
      const end = (outcome: readonly unknown[]): void => {
        if (!this.#unsettled.delete(serial)) return outcome.forEach(this.reportError);
        failures.push(...outcome);
        this.#restart();
        resume();
      };
      this.#unsettled.set(serial, () =>
        end([new IllegalStateError(`${name()} did not settle within the hookTimeout of ${this.#limit} ms.`)]),
      );
      this.#restart();
      void running.then(() => end(errors));
    });
  }

  /** A hook may be waiting for others, as that of a context does, so only the newest is given up on. */
  #restart(): void {
    clearTimeout(this.#timer);
    if (this.#limit === Infinity || this.#unsettled.size === 0) return;
    const newest = (): number => [...this.#unsettled.keys()].reduce((a, b) => Math.max(a, b));
    this.#timer = setTimeout(() => this.#unsettled.get(newest())!(), this.#limit);
  }
}
