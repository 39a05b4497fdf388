import type { ObserverDefinition } from '../beans/observer-definition.js';
import type { Problems } from '../errors/problem.js';
import { ApplicationScoped } from '../metadata/built-in-annotations.js';
import type { Type } from '../metadata/types.js';
import { ScopeEvent, Shutdown, Startup } from '../spi/observer.js';

/** Whether the observer hears only events that boot and close await. */
export function hearsOnlyAwaitedEvents({ observedTypes, qualifiers }: ObserverDefinition): boolean {
  const ofApplication = qualifiers.some(({ value }) => value === ApplicationScoped);
  const isAwaited = (type: Type): boolean =>
    type === Startup || type === Shutdown || (ofApplication && (type === ScopeEvent || type === Object));
  return observedTypes.every(isAwaited);
}

export function checkObserver(problems: Problems, observer: ObserverDefinition): void {
  const { annotated: method, declaringBean: bean } = observer;
  if (!method || !bean || observer.notifyWith) return;
  if (method.async && !observer.async && !hearsOnlyAwaitedEvents(observer)) {
    problems.add('INVALID_OBSERVER', `${observer.toString()} is async, but fire() cannot wait for it`, {
      fix: 'mark it @ObservesAsync, and fire the event with fireAsync()',
    });
  }
  if (bean.assistedCount > 0 && !method.static && observer.reception === 'always') {
    problems.add('INVALID_OBSERVER', `${observer.toString()} would have to create its bean, which only a factory can`, {
      fix: "give it the option { reception: 'ifExists' }, to notify the instances that exist",
    });
  }
}
