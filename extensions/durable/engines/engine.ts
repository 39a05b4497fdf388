import type { Backend, Needs } from './backend.js';

/** Where events are stored. `embeddedEngine` and `bullmqEngine` make one. It connects only when a container starts. */
export class DurableEngine {
  declare protected readonly durableEngine: never;
  /** @internal */
  readonly open: (needs: Needs) => Promise<Backend>;

  /** @internal */
  constructor(open: (needs: Needs) => Promise<Backend>) {
    this.open = open;
  }
}
