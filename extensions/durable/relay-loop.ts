import type { BeanManager } from 'sinter/spi';
import { briefly } from './waiting.js';

/** How often to look for rows that another process has left behind. */
const INTERVAL = 1000;

/**
 * Runs one pass at a time: soon after each commit, and at intervals. It is one long call, so that no pass inherits
 * the request or the transaction of whoever woke it.
 */
export class RelayLoop {
  stopped = false;
  #running: Promise<void> | undefined;
  #interruptPause: (() => void) | undefined;
  /** Set while a pass has been asked for and has not begun. It tells the container that the pass is over. */
  #asked: (() => void) | undefined;

  constructor(
    /** Gives true if it has left work undone. */
    private readonly pass: () => Promise<boolean>,
    private readonly report: (error: unknown) => void,
    private readonly manager: BeanManager,
  ) {}

  start(): void {
    this.#running = this.#run();
  }

  /** Asks for a pass, which `close()` and `idle()` then wait for. */
  wake(): void {
    if (!this.#running || this.stopped || this.#asked) return;
    const passed = new Promise<void>((resolve) => (this.#asked = resolve));
    this.manager.runInBackground(() => passed).catch(this.report);
    this.#interruptPause?.();
  }

  async stop(): Promise<void> {
    if (this.stopped) return;
    this.stopped = true;
    this.#asked?.();
    this.#interruptPause?.();
    await briefly(this.#running);
  }

  async #run(): Promise<void> {
    while (!this.stopped) {
      const answer = this.#asked;
      this.#asked = undefined;
      try {
        while ((await this.pass()) && !this.stopped);
      } catch (error) {
        if (!this.stopped) this.report(error);
      }
      answer?.();
      if (!this.#asked && !this.stopped) await this.#pause();
    }
  }

  #pause(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, INTERVAL).unref();
      this.#interruptPause = (): void => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
