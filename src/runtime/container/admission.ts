import { IllegalStateError } from '../../errors/errors.js';
import { AsyncVariable } from '../../platform/async-variable.js';
import type { Contexts } from '../contexts/contexts.js';
import { Delivery } from '../events/delivery.js';
import { activeLifetime } from '../lifetimes/activity.js';
import type { Provider } from '../plans/provider.js';

/** Tells the work that a closing container waits for from calls that come from outside. */
export class Admission {
  readonly #shutdown = new AsyncVariable<true>();

  constructor(private readonly contexts: Contexts) {}

  /** Whether the calling code is the shutdown itself, or a hook or a creation that it would wait for. */
  get inHook(): boolean {
    if (this.#shutdown.get()) return true;
    const active = activeLifetime();
    if (!active?.unfinished && active?.state !== 'destroying') return false;
    return (active.origin as Provider).host.contexts === this.contexts;
  }

  asShutdown<T>(work: () => T): T {
    return AsyncVariable.supported ? this.#shutdown.run(true, work) : work();
  }

  admitRequest(): void {
    const { requests, stores } = this.contexts;
    const { state, background } = stores.lifetimes;
    if (!state.closing || requests.current() || this.inHook) return;
    // Deliveries that began before the container's first request have none of their own.
    if (background.count > 0 && Delivery.isCalling()) return;
    throw new IllegalStateError('The container is closing, and accepts no new request.');
  }
}
