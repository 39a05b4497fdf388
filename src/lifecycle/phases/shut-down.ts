import { platform } from '#platform';
import { aggregate } from '../../errors/failures.js';
import type { Annotation } from '../../metadata/annotation.js';
import { Any, ApplicationScoped, BeforeDestroyed, Destroyed } from '../../metadata/built-in-annotations.js';
import { after, attempt, ignore, inSequence, type Later } from '../../runtime/later.js';
import { runningContainers, type CloseOptions } from '../../spi/container.js';
import { BeforeShutdown } from '../../spi/lifecycle-events.js';
import { ScopeEvent, Shutdown } from '../../spi/observer.js';
import type { Boot } from '../boot.js';

export const DEFAULT_TIMEOUT = 10_000;

class BeforeShutdownEvent extends BeforeShutdown {}

/** An application that failed to start, or was kept from it, hears nothing of its end. */
function announce(boot: Boot, failures: unknown[], event: object, qualifier: Annotation): Later<void> {
  if (boot.problems.size > 0 || boot.interrupted) return;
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

/** Closes the children, newest first, and then any that those have booted meanwhile. */
function closeChildren(boot: Boot, options: () => CloseOptions, failures: unknown[]): Later<void> {
  const closers = [...boot.runtime.children.values()].reverse();
  if (closers.length === 0) return;
  const closed = inSequence(closers, (close) => attempt(() => close(options()), failures));
  return after(closed, () => closeChildren(boot, options, failures));
}

/** The steps of closing, in order. They stay synchronous until one of them has to wait. */
function stop(boot: Boot, options: CloseOptions, failures: unknown[]): Later<void> {
  const { runtime, container } = boot;
  const deadline = platform.now() + (options.timeout ?? DEFAULT_TIMEOUT);
  const drain = (): Later<void> => (options.drain === false ? undefined : runtime.lifetimes.drain(deadline));
  const scopeEvent = new ScopeEvent(ApplicationScoped);
  const steps: (() => unknown)[] = [
    drain,
    () => closeChildren(boot, () => ({ ...options, timeout: Math.max(0, deadline - platform.now()) }), failures),
    () => runtime.state.advance('stopping'),
    () => announce(boot, failures, new Shutdown(), Any()),
    () => announce(boot, failures, scopeEvent, BeforeDestroyed(ApplicationScoped)),
    () => runtime.destroyBeans(failures, drain),
    () => container.forgetLookups(),
    () => runningContainers.delete(container),
    () => announce(boot, failures, scopeEvent, Destroyed(ApplicationScoped)),
    () => fireBeforeShutdown(boot, failures),
    () => runtime.parent?.children.delete(runtime),
    () => boot.stopListeningForSignals?.(),
  ];
  return runtime.contexts.outside(() => runtime.admission.asShutdown(() => inSequence(steps, (step) => step())));
}

/** What `Container.close` does. */
export async function shutDown(boot: Boot, options: CloseOptions): Promise<void> {
  const failures: unknown[] = [];
  boot.runtime.state.advance('draining');
  // The caller may be in the midst of a bean's method, which must not see its own bean destroyed.
  await Promise.resolve();
  await stop(boot, options, failures);
  if (failures.length > 0) throw aggregate(failures, 'closing the container');
}

/** Undoes a boot that failed, or that only validated. It stays synchronous until a hook returns a promise. */
export function abandon(boot: Boot): Later<void> {
  const { state, lifetimes } = boot.runtime;
  if (state.closing) return boot.container.close();
  const failures: unknown[] = [];
  if (!state.running)
    return after(boot.runtime.destroyBeans(failures, ignore), () => failures.forEach(lifetimes.reportError));
  state.advance('draining');
  return after(stop(boot, {}, failures), () => {
    if (failures.length > 0) lifetimes.reportError(aggregate(failures, 'closing the container'));
  });
}
