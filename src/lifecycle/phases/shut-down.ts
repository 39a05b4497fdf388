import { platform } from '#platform';
import { aggregate } from '../../errors/failures.js';
import type { Annotation } from '../../metadata/annotation.js';
import { Any, ApplicationScoped, BeforeDestroyed, Destroyed } from '../../metadata/built-in-annotations.js';
import { runningContainers, type CloseOptions } from '../../spi/container.js';
import { BeforeShutdown } from '../../spi/lifecycle-events.js';
import { ScopeEvent, Shutdown } from '../../spi/observer.js';
import type { Boot } from '../boot.js';

const DEFAULT_TIMEOUT = 10_000;

class Event extends BeforeShutdown {}

/** An application that failed to start hears nothing of its end. */
async function announce(boot: Boot, failures: unknown[], event: object, ...qualifiers: Annotation[]): Promise<void> {
  if (boot.problems.size > 0) return;
  const failed = await boot.runtime.events.routeOfOwn(event, ...qualifiers).fireAwaited(event, false);
  failures.push(...failed.map(({ error }) => error));
}

async function stop(boot: Boot, drain: () => Promise<void>, failures: unknown[]): Promise<void> {
  const { runtime, container } = boot;
  const scopeEvent = new ScopeEvent(ApplicationScoped);
  await announce(boot, failures, new Shutdown(), Any());
  await announce(boot, failures, scopeEvent, BeforeDestroyed(ApplicationScoped));
  await drain();

  await runtime.requests.endAll(failures);
  await runtime.contexts.closeAdded(failures);
  await runtime.destroyer.destroy(runtime.orphans, failures);
  // An event that a hook posts is delivered while there are still beans to hear it.
  await runtime.contexts.global.destroyAll(failures, drain);
  runtime.stop();
  container.forgetLookups();
  runningContainers.delete(container);

  await announce(boot, failures, scopeEvent, Destroyed(ApplicationScoped));
  await boot.dispatcher.fire(BeforeShutdown, { create: () => new Event() });
  boot.stopListeningForSignals?.();
}

/** What `Container.close` does. */
export async function shutDown(boot: Boot, { timeout = DEFAULT_TIMEOUT, drain = true }: CloseOptions): Promise<void> {
  const { work, contexts } = boot.runtime;
  const deadline = platform.now() + timeout;
  const waitForWork = async (): Promise<void> => (drain ? work.drain(deadline) : undefined);
  const failures: unknown[] = [];
  work.closing = true;
  await waitForWork();
  await contexts.outside(() => work.asShutdown(() => stop(boot, waitForWork, failures)));
  if (failures.length > 0) throw aggregate(failures, 'closing the container');
}

/** Undoes a boot that failed, or that only validated. */
export async function abandon(boot: Boot): Promise<void> {
  const { runtime, container } = boot;
  if (runtime.running) return container.close().catch(runtime.reportError);
  const failures: unknown[] = [];
  await runtime.contexts.closeAdded(failures);
  runtime.stop();
  failures.forEach(runtime.reportError);
}
