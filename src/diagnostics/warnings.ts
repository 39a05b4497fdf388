import type { Point } from '../beans/point.js';
import { Problems } from '../errors/problem.js';
import type { AnnotationType } from '../metadata/annotation.js';
import { typeClosure } from '../metadata/type-closure.js';
import { nameOf } from '../metadata/types.js';
import { hearsOnlyAwaitedEvents } from '../resolution/observer-matching.js';
import type { Registry } from '../resolution/registry.js';
import type { Warning } from '../spi/deployment.js';
import type { ObserverMethod } from '../spi/observer.js';
import { enablementFix } from './explain.js';
import { mentionObserver, mentionOutsider, mentionPoint } from './mentions.js';

/** An emitter can fire subtypes and select further qualifiers, so only unrelated types rule an observer out. */
export function mayHear({ observedTypes }: ObserverMethod, { type }: Point): boolean {
  return observedTypes.some((observed) => typeClosure(type).includes(observed) || typeClosure(observed).includes(type));
}

export function missingContextFix({ name }: AnnotationType): string {
  return `add the extension that supplies @${name}, or call addContext(keyedContext(${name})) in AfterBeanDiscovery`;
}

export function findWarnings(registry: Registry): Warning[] {
  const { observers, audience, deployed } = registry;
  const found = new Problems<Warning['code']>(registry.names);
  for (const point of [...deployed, ...observers].flatMap(({ injectionPoints }) => injectionPoints)) {
    if (point.kind !== 'emitter' || audience.some((observer) => mayHear(observer, point))) continue;
    const event = nameOf(point.type);
    found.add('UNOBSERVED_EVENT', `nothing observes the ${event} of ${point.toString()}`, {
      where: [mentionPoint(point), ...mentionOutsider(registry, point.type)],
      fix: `add a bean with @Observes(${event})`,
    });
  }
  for (const observer of observers) {
    if (!observer.async || !hearsOnlyAwaitedEvents(observer)) continue;
    found.add('NEVER_NOTIFIED', `${observer.toString()} waits for an event that is only fired synchronously`, {
      where: mentionObserver(observer),
      fix: 'mark it @Observes',
    });
  }
  for (const bean of [...registry.interceptors, ...registry.decorators]) {
    if (bean.enabled || bean.vetoed) continue;
    found.add('NOT_ENABLED', `the ${bean.kind} ${bean.toString()} is never enabled`, {
      where: bean.mention(),
      fix: enablementFix(bean),
    });
  }
  for (const bean of deployed) {
    if (registry.scopesWithContext.has(bean.scope)) continue;
    found.add('MISSING_CONTEXT', `the scope @${bean.scope.name} has beans, but no context`, {
      where: bean.mention(),
      fix: missingContextFix(bean.scope),
    });
  }
  return [...registry.warnings, ...found.all];
}
