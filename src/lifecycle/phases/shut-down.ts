import { platform } from '#platform';
import { aggregate } from '../../errors/failures.js';
import type { Annotation } from '../../metadata/annotation.js';
import { Any, ApplicationScoped, BeforeDestroyed, Destroyed } from '../../metadata/built-in-annotations.js';
import { after, inSequence, type Later } from '../../runtime/later.js';
import { runningContainers, type CloseOptions } from '../../spi/container.js';
import { BeforeShutdown } from '../../spi/lifecycle-events.js';
import { ScopeEvent, Shutdown } from '../../spi/observer.js';
import type { Boot } from '../boot.js';

const DEFAULT_TIMEOUT = 10_000;

class BeforeShutdownEvent extends BeforeShutdown {}

/** An application that failed to start hears nothing of its end. */
function announce(boot: Boot, failures: unknown[], event: object, qualifier: Annotation): Later<void> {
  if (boot.problems.size > 0) return;
  return boot.runtime.events.routeOfOwn(event, qualifier).fireAwaited(event, (error) => failures.push(error) > 0);
}

function fireBeforeShutdown({ dispatcher, runtime }: Boot, failures: unknown[]): Later<void> {
  return inSequence(dispatcher.observersOf(BeforeShutdown), (observer) =>
    runtime.lifetimes.hooks.run(
      () => `The BeforeShutdown observer of extension "${observer.extension}"`,
      () => dispatcher.notify(observer, BeforeShutdown, { create: () => new BeforeShutdownEvent() }),
      failures,
    ),
  );
}

/** The steps of closing, in order. They stay synchronous until one of them has to wait. */
function stop(boot: Boot, drain: () => Later<void>, failures: unknown[]): Later<void> {
  const { runtime, container } = boot;
  const scopeEvent = new ScopeEvent(ApplicationScoped);
  const steps: (() => unknown)[] = [
    () => runtime.state.advance('stopping'),
    () => announce(boot, failures, new Shutdown(), Any()),
    () => announce(boot, failures, scopeEvent, BeforeDestroyed(ApplicationScoped)),
    () => runtime.destroyBeans(failures, drain),
    () => container.forgetLookups(),
    () => runningContainers.delete(container),
    () => announce(boot, failures, scopeEvent, Destroyed(ApplicationScoped)),
    () => fireBeforeShutdown(boot, failures),
    () => boot.stopListeningForSignals?.(),
  ];
  return runtime.contexts.outside(() => runtime.admission.asShutdown(() => inSequence(steps, (step) => step())));
}

function drainer({ runtime }: Boot, { timeout = DEFAULT_TIMEOUT, drain = true }: CloseOptions): () => Later<void> {
  const deadline = platform.now() + timeout;
  return () => (drain ? runtime.lifetimes.drain(deadline) : undefined);
}

/** What `Container.close` does. */
export async function shutDown(boot: Boot, options: CloseOptions): Promise<void> {
  const drain = drainer(boot, options);
  const failures: unknown[] = [];
  boot.runtime.state.advance('draining');
  await drain();
  await stop(boot, drain, failures);
  if (failures.length > 0) throw aggregate(failures, 'closing the container');
}

/** Undoes a boot that failed, or that only validated. It stays synchronous until a hook returns a promise. */
export function abandon(boot: Boot): Later<void> {
  const { state, lifetimes } = boot.runtime;
  if (state.closing) return boot.container.close();
  const drain = drainer(boot, {});
  const failures: unknown[] = [];
  if (!state.running)
    return after(boot.runtime.destroyBeans(failures, drain), () => failures.forEach(lifetimes.reportError));
  state.advance('draining');
  return after(
    after(drain(), () => stop(boot, drain, failures)),
    () => (failures.length > 0 ? lifetimes.reportError(aggregate(failures, 'closing the container')) : undefined),
  );
}
