import { IllegalStateError } from '../../errors/errors.js';
import { AsyncVariable } from '../../platform/async-variable.js';
import type { Contexts } from '../contexts/contexts.js';
import { Delivery } from '../events/delivery.js';
import { activeLifetime } from '../lifetimes/activity.js';
import type { Provider } from '../plans/provider.js';

/** Tells the work that a closing container waits for from calls that come from outside. */
export class Admission {
  readonly #shutdown = new AsyncVariable<true>();

  constructor(
    private readonly contexts: Contexts,
    private readonly parent: Admission | undefined,
  ) {}

  /** Whether the calling code is the shutdown itself, or a hook or a creation that it would wait for. */
  get inHook(): boolean {
    if (this.#shutdown.get()) return true;
    const active = activeLifetime();
    if (!active?.unfinished && active?.state !== 'destroying') return false;
    let home: Contexts | undefined = (active.origin as Provider).host.contexts;
    while (home && home !== this.contexts) home = home.parent;
    return home !== undefined;
  }

  asShutdown<T>(work: () => T): T {
    if (!AsyncVariable.supported) return work();
    return this.#shutdown.run(true, () => (this.parent ? this.parent.asShutdown(work) : work()));
  }

  /** A closing ancestor refuses a request too. */
  admitRequest(): void {
    const { requests, stores } = this.contexts;
    if (stores.lifetimes.state.closing && !requests.current() && !this.inHook) {
      // Deliveries that began before the first request have none of their own.
      if (!Delivery.isCalling()) throw new IllegalStateError('The container is closing, and accepts no new request.');
    } else this.parent?.admitRequest();
  }
}
