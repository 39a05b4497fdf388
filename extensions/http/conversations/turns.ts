/** Lets one request at a time into a conversation, in order of arrival. It starts out held by its maker. */
export class Turns {
  #held = true;
  readonly #waiting = new Set<() => void>();

  get idle(): boolean {
    return !this.#held;
  }

  /** Resolves to whether the turn came in time. */
  async take(patience: number): Promise<boolean> {
    if (!this.#held) return (this.#held = true);
    return new Promise((resolve) => {
      const settle = (granted: boolean): void => {
        clearTimeout(timer);
        this.#waiting.delete(grant);
        resolve(granted);
      };
      const grant = (): void => settle(true);
      const timer = patience === Infinity ? undefined : setTimeout(settle, patience, false);
      this.#waiting.add(grant);
    });
  }

  pass(): void {
    const [next] = this.#waiting;
    if (next) next();
    else this.#held = false;
  }
}
