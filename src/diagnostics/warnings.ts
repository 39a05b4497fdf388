import type { Point } from '../beans/point.js';
import { renderBlock } from '../errors/problem.js';
import type { AnnotationType } from '../metadata/annotation.js';
import { typeClosure } from '../metadata/type-closure.js';
import { nameOf } from '../metadata/types.js';
import { hearsOnlyAwaitedEvents } from '../resolution/observer-matching.js';
import type { Registry } from '../resolution/registry.js';
import type { Warning } from '../spi/deployment.js';
import type { ObserverMethod } from '../spi/observer.js';
import { enablementFix } from './explain.js';

function warning(code: Warning['code'], headline: string, fix: string): Warning {
  return { code, message: renderBlock(`${code}  ${headline}`, { fix }) };
}

/** An emitter can fire subtypes and select further qualifiers, so only unrelated types rule an observer out. */
function mayHear({ observedTypes }: ObserverMethod, { type }: Point): boolean {
  return observedTypes.some((observed) => typeClosure(type).includes(observed) || typeClosure(observed).includes(type));
}

export function missingContextFix({ name }: AnnotationType): string {
  return `add the extension that supplies @${name}, or call addContext(keyedContext(${name})) in AfterBeanDiscovery`;
}

export function findWarnings(registry: Registry): Warning[] {
  const { observers, audience } = registry;
  const unheard = [...registry.deployed, ...observers]
    .flatMap(({ injectionPoints }) => injectionPoints)
    .filter((point) => point.kind === 'emitter' && !audience.some((observer) => mayHear(observer, point)))
    .map((point) => {
      const event = nameOf(point.type);
      return warning(
        'UNOBSERVED_EVENT',
        `nothing observes the ${event} of ${point.toString()}`,
        `add a bean with @Observes(${event})`,
      );
    });
  const neverCalled = observers
    .filter((observer) => observer.async && hearsOnlyAwaitedEvents(observer))
    .map((observer) =>
      warning(
        'NEVER_NOTIFIED',
        `${observer.toString()} waits for an event that is only fired synchronously`,
        'mark it @Observes',
      ),
    );
  const disabled = [...registry.interceptors, ...registry.decorators]
    .filter(({ enabled, vetoed }) => !enabled && !vetoed)
    .map((bean) => warning('NOT_ENABLED', `the ${bean.kind} ${bean.toString()} is never enabled`, enablementFix(bean)));
  const homeless = [...new Set(registry.deployed.map(({ scope }) => scope))]
    .filter((scope) => !registry.scopesWithContext.has(scope))
    .map((scope) =>
      warning('MISSING_CONTEXT', `the scope @${scope.name} has beans, but no context`, missingContextFix(scope)),
    );
  return [...registry.warnings, ...unheard, ...neverCalled, ...disabled, ...homeless];
}
