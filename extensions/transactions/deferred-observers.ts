import type { BeanManager } from 'sinter';
import type { ProcessObserverMethod } from 'sinter/spi';
import { During, type TransactionPhase } from './annotations.js';
import type { TransactionContext } from './transaction-context.js';

/** For checking what JavaScript callers pass. */
const PHASES: readonly TransactionPhase[] = ['beforeCompletion', 'afterSuccess', 'afterFailure', 'afterCompletion'];

/** Makes an observer that bears `During` wait for its phase of the transaction that the event is fired in. */
export function deferObserver(event: ProcessObserverMethod, context: TransactionContext, manager: BeanManager): void {
  const observer = event.observerMethod;
  const during = observer.annotations?.find(({ type }) => type === During);
  if (!during) return;
  const phase = during.value as TransactionPhase;
  if (!PHASES.includes(phase)) {
    event.addProblem(`@During on ${observer.toString()} names no phase. Give it one of '${PHASES.join("', '")}'.`);
    return;
  }
  event.configureObserverMethod().notifyWith((payload, metadata) => {
    const notify = (): unknown => observer.notify(payload, metadata);
    const { priority } = observer;
    const position = observer.async ? context.position.left : context.position;
    if (!position || (position.free && !observer.async)) return notify();
    const hold = (): unknown => {
      const { unit } = position;
      if (!unit) return notify();
      // The request of an async delivery is over by the time of the phase, so the observer needs a new one.
      if (observer.async) return unit.notify({ phase, priority, deliver: () => manager.runInBackground(notify) });
      // An event fired by work that has outlived a rollback is delivered at once, and its observers may write.
      const late = unit.root.state === 'rolledBack' || unit.root.state === 'unknown';
      return unit.notify({ phase, priority, deliver: late ? () => context.runAt(undefined, notify) : notify });
    };
    const { undecided } = position;
    if (!undecided) return hold();
    if (observer.async) return position.whenDecided(hold);
    if (undecided.holdsEvents)
      return void position.whenDecided(hold).catch((error: unknown) => manager.reportError(error));
    undecided.notified = true;
    return notify();
  });
}
