import type { ObserverDefinition } from '../beans/observer-definition.js';
import type { Problems } from '../errors/problem.js';
import { hearsOnlyAwaitedEvents } from '../resolution/observer-matching.js';

export function checkObserver(problems: Problems, observer: ObserverDefinition): void {
  const { annotated: method, declaringBean: bean } = observer;
  if (!method || !bean || observer.notifyWith) return;
  if (method.async && !observer.async && !hearsOnlyAwaitedEvents(observer)) {
    problems.add('INVALID_OBSERVER', `${observer.toString()} is async, but fire() cannot wait for it`, {
      where: bean.mention(method),
      fix: 'mark it @ObservesAsync, and fire the event with fireAsync()',
    });
  }
  if (bean.linked!.assistedCount > 0 && !method.static && observer.reception === 'always') {
    problems.add('INVALID_OBSERVER', `${observer.toString()} would have to create its bean, which only a factory can`, {
      where: bean.mention(method),
      fix: "give it the option { reception: 'ifExists' }, to notify the instances that exist",
    });
  }
}
