import type { Later } from '../later.js';

/** Counts work in flight. */
export class Tasks {
  count = 0;
  readonly #waiting: (() => void)[] = [];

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
