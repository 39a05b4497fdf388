import type { BeanManager } from 'sinter';
import type { ProcessObserverMethod } from 'sinter/spi';
import { During, type TransactionPhase } from './annotations.js';
import type { TransactionContext } from './transaction-context.js';

/** For checking what JavaScript callers pass. */
const PHASES: readonly TransactionPhase[] = ['beforeCompletion', 'afterSuccess', 'afterFailure', 'afterCompletion'];

/** Makes an observer that bears `During` wait for its phase of the transaction that the event is fired in. */
export function deferObserver(event: ProcessObserverMethod, context: TransactionContext, manager: BeanManager): void {
  const observer = event.observerMethod;
  const during = observer.annotated?.get(During);
  if (!during) return;
  const phase = during.value;
  if (!PHASES.includes(phase)) {
    event.addProblem(`@During on ${observer.toString()} names no phase. Give it one of '${PHASES.join("', '")}'.`);
    return;
  }
  event.configureObserverMethod().notifyWith((payload, metadata) => {
    const notify = (): unknown => observer.notify(payload, metadata);
    const unit = observer.async ? context.left : context.inside?.connection && context.inside;
    if (!unit) return notify();
    // The request of an async delivery is over by the time of the phase, so the observer needs a new one.
    const deliver = observer.async ? () => manager.runInBackground(notify) : notify;
    return unit.notify({ phase, priority: observer.priority, deliver });
  });
}
