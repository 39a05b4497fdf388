import { platform } from '#platform';
import pLimit from 'p-limit';
import { describeBean } from '../../beans/describe-bean.js';
import type { LinkedBean } from '../../beans/linked-bean.js';
import { messageOf } from '../../errors/failures.js';
import { Any, ApplicationScoped, Eager, Initialized } from '../../metadata/built-in-annotations.js';
import type { Route } from '../../runtime/events/route.js';
import { WHEN_READY } from '../../runtime/plans/plan.js';
import { runningContainers } from '../../spi/container.js';
import { ScopeEvent, Startup } from '../../spi/observer.js';
import type { Boot } from '../boot.js';

/** Only the top-level creations pass through the limiter. A nested one would wait for its own parent's slot. */
const MAX_CONCURRENT_CREATIONS = 64;

function addFailure({ problems }: Boot, headline: string, cause: unknown): void {
  problems.add(
    'STARTUP',
    headline,
    { error: messageOf(cause), fix: "see this problem's cause for the stack trace" },
    { cause },
  );
}

async function createAll(boot: Boot, beans: readonly LinkedBean[]): Promise<void> {
  if (beans.length === 0) return;
  const causes = new Set<unknown>();
  await pLimit(MAX_CONCURRENT_CREATIONS).map(beans, async (linked) => {
    // After a failure, a further attempt at a bean that others share would only fail again.
    if (causes.size > 0) return;
    try {
      await boot.runtime.providers.of(linked).acquire(WHEN_READY);
    } catch (cause) {
      if (!causes.has(cause)) addFailure(boot, `${describeBean(linked.bean)} could not be created`, cause);
      causes.add(cause);
    }
  });
}

async function announce(boot: Boot, route: Route, event: object, name: string): Promise<void> {
  await route.fireAwaited(event, (error, observer) => {
    addFailure(boot, `${observer.toString()} failed on ${name}`, error);
    return false;
  });
}

function listenForSignals(boot: Boot): void {
  boot.stopListeningForSignals = platform.closeOnSignals(async () => {
    try {
      await boot.container.close();
      return true;
    } catch (error) {
      boot.runtime.lifetimes.reportError(error);
      return false;
    }
  });
}

/** Creates the asynchronous and the eager beans, and tells the application that it has started. */
export async function start(boot: Boot): Promise<void> {
  const { runtime, settings, problems } = boot;
  const { events, monitor } = runtime;
  for (const { message } of boot.registry.warnings) console.warn(`Sinter warning: ${message}`);
  runningContainers.set(boot.container, { auxiliary: settings.auxiliary ?? false });
  monitor.report('contextOpened', { scope: ApplicationScoped, id: runtime.contexts.stores.global.id });

  const asynchronous = boot.linked.filter(({ global, async }) => global && async);
  const eager = boot.registry.beans.filter((bean) => bean.has(Eager) && !bean.async).map(({ linked }) => linked!);
  const initialized = new ScopeEvent(ApplicationScoped);
  const startup = new Startup();
  const steps = [
    (): Promise<void> => createAll(boot, asynchronous),
    (): Promise<void> => createAll(boot, eager),
    (): Promise<void> =>
      announce(boot, events.routeOfOwn(initialized, Initialized(ApplicationScoped)), initialized, '@Initialized'),
    (): Promise<void> => announce(boot, events.routeOfOwn(startup, Any()), startup, 'Startup'),
  ];
  for (const step of steps) {
    await runtime.contexts.outside(step);
    if (problems.size > 0) return;
  }
  if (settings.closeOnSignals && runtime.state.running) listenForSignals(boot);
}
