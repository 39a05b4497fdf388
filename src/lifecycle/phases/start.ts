import pLimit from 'p-limit';
import type { BeanDefinition } from '../../beans/bean-definition.js';
import { describeBean } from '../../beans/describe-bean.js';
import type { LinkedBean } from '../../beans/linked-bean.js';
import type { ObserverDefinition } from '../../beans/observer-definition.js';
import { messageOf } from '../../errors/failures.js';
import { Any, ApplicationScoped, Eager, Initialized } from '../../metadata/built-in-annotations.js';
import { isAsyncFunction } from '../../metadata/elements.js';
import { isOffered } from '../../resolution/registry.js';
import type { Notifier } from '../../runtime/events/notifier.js';
import { Route } from '../../runtime/events/route.js';
import { ignore, inSequence, type Later } from '../../runtime/later.js';
import { WHEN_READY } from '../../runtime/plans/plan.js';
import { runningContainers } from '../../spi/container.js';
import { ScopeEvent, Startup } from '../../spi/observer.js';
import type { Boot } from '../boot.js';
import { refuseToWait } from '../dispatch/refuse-to-wait.js';

/** Only the top-level creations pass through the limiter. A nested one would wait for its own parent's slot. */
const MAX_CONCURRENT_CREATIONS = 64;

function isEager(bean: BeanDefinition): boolean {
  return !bean.plain && isOffered(bean) && bean.has(Eager) && !bean.async;
}

function addFailure({ problems }: Boot, headline: string, cause: unknown): void {
  problems.add(
    'STARTUP',
    headline,
    { error: messageOf(cause), fix: "see this problem's cause for the stack trace" },
    { cause },
  );
}

function refuseBean(boot: Boot, { bean }: LinkedBean, pending?: unknown): Promise<never> {
  return refuseToWait(boot, 'STARTUP', `the creation of ${describeBean(bean)} at boot`, pending);
}

function refuseObserver(boot: Boot, { observer }: Notifier, pending?: unknown): Promise<never> {
  return refuseToWait(boot, 'STARTUP', `${observer.toString()}, which hears of the start,`, pending);
}

function createAll(boot: Boot, beans: readonly LinkedBean[]): Later<unknown> {
  const causes = new Set<unknown>();
  const create = (linked: LinkedBean): Later<void> => {
    // After a failure, a further attempt at a bean that others share would only fail again.
    if (causes.size > 0 || boot.interrupted) return;
    const fail = (cause: unknown): void => {
      if (!causes.has(cause)) addFailure(boot, `${describeBean(linked.bean)} could not be created`, cause);
      causes.add(cause);
    };
    try {
      const made = boot.runtime.providers.of(linked).acquire(WHEN_READY);
      if (made instanceof Promise)
        return boot.settings.synchronous ? refuseBean(boot, linked, made) : made.then(ignore, fail);
    } catch (cause) {
      fail(cause);
    }
  };
  for (const [first, linked] of beans.entries()) {
    const pending = create(linked);
    if (!pending) continue;
    if (boot.settings.synchronous) return pending;
    return pLimit(MAX_CONCURRENT_CREATIONS).map(beans.slice(first), (next) =>
      next === linked ? pending : create(next),
    );
  }
  return undefined;
}

/** The same route, but it ends at the first observer that returns a promise. */
function withoutWaiting(boot: Boot, { metadata, sync }: Route): Route {
  const notifiers = sync.map((notifier): Notifier => ({
    observer: notifier.observer,
    notifyNow: notifier.notifyNow.bind(notifier),
    notify(...args): unknown {
      const result = notifier.notify(...args);
      return result instanceof Promise ? refuseObserver(boot, notifier, result) : result;
    },
  }));
  return new Route(boot.runtime.lifetimes, boot.runtime.monitor, metadata, notifiers);
}

function announce(boot: Boot, route: Route, event: object, name: string): Later<void> {
  return (boot.settings.synchronous ? withoutWaiting(boot, route) : route).fireAwaited(event, (error, observer) => {
    addFailure(boot, `${observer.toString()} failed on ${name}`, error);
    return false;
  });
}

/** Refuses all that is declared to be asynchronous, before any of it has begun. */
function refuseDeclared(boot: Boot, beans: readonly LinkedBean[], routes: readonly Route[]): void {
  for (const bean of beans) void refuseBean(boot, bean);
  for (const notifier of routes.flatMap(({ sync }) => sync)) {
    const { notifyWith, annotated } = notifier.observer as ObserverDefinition;
    if (notifyWith ? isAsyncFunction(notifyWith) : annotated?.async) void refuseObserver(boot, notifier);
  }
}

/** Creates the asynchronous and the eager beans, and tells the application that it has started. */
export function start(boot: Boot): Later<void> {
  const { runtime, settings, problems } = boot;
  const { events, monitor } = runtime;
  for (const { message } of boot.registry.warnings) console.warn(`Sinter warning: ${message}`);
  runningContainers.set(boot.container, { auxiliary: settings.auxiliary ?? false });
  monitor.report('contextOpened', { scope: ApplicationScoped, id: runtime.contexts.stores.global.id });

  const asynchronous = boot.linked.filter(({ global, async }) => global && async);
  const eager = boot.registry.definitions.filter(isEager).map(({ linked }) => linked!);
  const initialized = new ScopeEvent(ApplicationScoped);
  const startup = new Startup();
  const toInitialized = events.routeOfOwn(initialized, Initialized(ApplicationScoped));
  const toStartup = events.routeOfOwn(startup, Any());
  if (settings.synchronous) refuseDeclared(boot, asynchronous, [toInitialized, toStartup]);
  const steps = [
    (): unknown => createAll(boot, asynchronous),
    (): unknown => createAll(boot, eager),
    (): unknown => (boot.announced = true),
    (): unknown => announce(boot, toInitialized, initialized, '@Initialized'),
    (): unknown => announce(boot, toStartup, startup, 'Startup'),
  ];
  return inSequence(steps, (step) => problems.size === 0 && !boot.interrupted && runtime.contexts.outside(step));
}
