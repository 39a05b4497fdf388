import { IllegalStateError, Shutdown, Singleton, Startup, type Class } from 'sinter';
import {
  AfterBeanDiscovery,
  AfterDeploymentValidation,
  BeforeShutdown,
  ProcessAnnotatedType,
  ProcessInjectionTarget,
  ProcessObserverMethod,
  defineExtension,
  type BeanManager,
  type Extension,
} from 'sinter/spi';
import { Durable, DurableEvent } from './annotations.js';
import { DeadLetters } from './dead-letters.js';
import { CurrentDelivery, DurableDelivery } from './delivery.js';
import { EventTypes } from './event-types.js';
import { isSameObserver, misplacedOn, mistakesOf, unheardOf, valueOn, type DurableObserver } from './observers.js';
import { readOptions, type DurableOptions } from './options.js';
import { messageOf } from './reporting.js';
import { Session, type Setup } from './session.js';

const FIRST = { priority: -1_000_000 };
const LAST = { priority: 1_000_000 };

/** The extension behind `Durable`, `DurableDelivery` and `DeadLetters`. */
export function durable(options: DurableOptions): Extension {
  const settings = readOptions(options);
  return defineExtension('durable', (on) => {
    const discovered: Class[] = [];
    const seen: DurableObserver[] = [];
    const delivery = new CurrentDelivery();
    let setup: Setup;
    let session: Session | undefined;
    const opened = (): Session => {
      if (session) return session;
      throw new IllegalStateError('The engine of durable events is not open. It opens when the deployment is valid.');
    };

    on(
      ProcessAnnotatedType,
      (event) => {
        if (!event.annotatedType.has(DurableEvent)) return;
        discovered.push(event.annotatedType.class);
        event.veto('it is a durable event, not a bean');
      },
      { withAnnotations: [DurableEvent] },
    );
    on(ProcessInjectionTarget, (event) => {
      for (const mistake of misplacedOn(event.annotatedType)) event.addProblem(mistake);
    });
    // Last, so that what other extensions wrap around the observer runs with it, and not with the storing.
    on(
      ProcessObserverMethod,
      (event) => {
        const method = event.observerMethod;
        const observer = valueOn(method, Durable);
        if (!observer) return;
        if (!method.declaringBean) {
          return event.addProblem(`${method.toString()} is @Durable, but synthetic. Make it the method of a bean.`);
        }
        seen.push({ ...observer, method });
        // No other async observer can delay the storing, or use up the time of the delivery.
        event
          .configureObserverMethod()
          .priority(FIRST.priority)
          .notifyWith((fired: object, metadata) => opened().publisher.notify(observer.name, fired, metadata));
      },
      LAST,
    );
    on(
      AfterBeanDiscovery,
      (event) => {
        event
          .addBean()
          .addType(DurableDelivery)
          .scope(Singleton)
          .produceWith(() => delivery);
        event
          .addBean()
          .addType(DeadLetters)
          .scope(Singleton)
          .produceWith(() => opened().deadLetters);
      },
      FIRST,
    );
    on(
      AfterBeanDiscovery,
      (event, manager) => {
        const observers = seen.filter(({ method }) => manager.observers.some((kept) => isSameObserver(kept, method)));
        const types = new EventTypes(manager);
        for (const type of new Set([...settings.events, ...discovered, ...eventClassesIn(manager)])) {
          try {
            if (!types.add(type) && settings.events.includes(type))
              event.addProblem(`durable({ events }) lists ${type.name}, which is not marked @DurableEvent('a.name').`);
          } catch (error) {
            event.addProblem(messageOf(error));
          }
        }
        const mistakes = [...mistakesOf(observers, types)];
        for (const mistake of mistakes) event.addProblem(mistake);
        if (mistakes.length === 0)
          for (const warning of unheardOf(observers, types, manager)) event.addWarning(warning);
        setup = { ...settings, manager, observers, types, delivery };
      },
      LAST,
    );

    on(
      AfterDeploymentValidation,
      async (_event, manager) => {
        if (!manager.validating) session = await Session.open(setup);
      },
      FIRST,
    );
    on(Startup, () => opened().start(), LAST);
    on(Shutdown, () => session?.stop(), FIRST);
    // Only now, since the hooks of beans may fire events as they are destroyed.
    on(BeforeShutdown, () => session?.close(), LAST);
  });
}

/** The classes that observers hear and that injected emitters fire. */
function eventClassesIn({ beans, observers }: BeanManager): Class[] {
  const points = [...beans, ...observers].flatMap(({ injectionPoints }) => injectionPoints);
  return [
    ...observers.flatMap(({ observedTypes }) => observedTypes),
    ...points.filter(({ kind }) => kind === 'emitter').map(({ type }) => type),
  ].filter((type): type is Class => typeof type === 'function');
}
