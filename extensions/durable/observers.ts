import { ApplicationScoped, Dependent, Observes, ObservesAsync, RequestScoped, Singleton } from 'sinter';
import type { AnnotationType, Class } from 'sinter';
import { typeClosure, type AnnotatedType, type BeanManager, type ObserverMethod } from 'sinter/spi';
import { During } from 'sinter/transactions';
import { Durable, DurableEvent, type ObserverSettings } from './annotations.js';
import type { EventTypes } from './event-types.js';

/** An observer that bears `Durable`. */
export interface DurableObserver extends ObserverSettings {
  /** The observer as it was before storing took the place of its call. */
  readonly method: ObserverMethod;
}

/** The scopes that have an instance to offer in any working process. */
const SCOPES: readonly AnnotationType[] = [Singleton, ApplicationScoped, RequestScoped, Dependent];

/** An extension may have added the annotation, so it need not stand on the method. */
export function valueOn<V>({ annotations }: ObserverMethod, type: AnnotationType<V>): V | undefined {
  return annotations?.find((annotation) => annotation.type === type)?.value as V | undefined;
}

/** Whether both are forms of one observer. Extensions' changes make new objects. */
export function isSameObserver(a: ObserverMethod, b: ObserverMethod): boolean {
  return a.declaringBean === b.declaringBean && a.annotated === b.annotated;
}

/** The boot problems of the durable observers. */
export function* mistakesOf(observers: readonly DurableObserver[], types: EventTypes): Iterable<string> {
  for (const observer of observers) {
    const { name, method } = observer;
    const first = observers.find((other) => other.name === name)!;
    if (first !== observer) {
      yield `${first.method.toString()} and ${method.toString()} are both @Durable('${name}'), so they would take each other's events. Give each a name of its own.`;
    }
    for (const mistake of mistakesOn(method, types)) yield `${method.toString()} is @Durable, but ${mistake}`;
  }
}

function* mistakesOn(method: ObserverMethod, types: EventTypes): Iterable<string> {
  if (!method.async) yield 'synchronous, so it would have to run inside fire(). Mark it @ObservesAsync.';
  for (const type of method.observedTypes) {
    if (typeof type === 'function' && types.isMarked(type)) continue;
    yield `observes ${type.name}, which is not a durable event. Observe a class that is marked @DurableEvent('a.name').`;
  }
  if (method.reception === 'ifExists')
    yield "has the reception 'ifExists', which would drop events that find no instance. Remove that option.";
  if (
    method.reception === 'ifExistsOrCreate' &&
    method.declaringBean?.injectionPoints.some(({ kind }) => kind === 'assisted')
  )
    yield 'only a Factory can create its bean, so an event that finds no instance would be dropped. Move it to a singleton.';
  const scope = method.annotated?.static ? Singleton : (method.declaringBean?.scope ?? Singleton);
  if (!SCOPES.includes(scope))
    yield `its bean is @${scope.name}, and a stored event arrives outside that context. Move it to a singleton or a request-scoped bean.`;
  const phase = valueOn(method, During) ?? 'afterSuccess';
  if (phase !== 'afterSuccess')
    yield `has @During('${phase}'), and it hears only what was committed. Remove one of them.`;
}

/** The warnings about events that `fireAsync` would not store, although the application seems to count on it. */
export function* unheardOf(
  observers: readonly DurableObserver[],
  types: EventTypes,
  manager: BeanManager,
): Iterable<string> {
  const advice = 'The process that fires an event needs the classes of its durable observers, even with "work: false".';
  if (observers.length === 0) return yield `This container has no @Durable observer, so it stores no event. ${advice}`;
  const observed = observers.flatMap(({ method }) => method.observedTypes as readonly Class[]);
  for (const { class: type, closure } of types) {
    if (observed.some((other) => closure.includes(other) || typeClosure(other).includes(type))) continue;
    // These include the observers of ancestors.
    if (manager.resolveObserverMethods(Object.create(type.prototype as object)).some((one) => valueOn(one, Durable)))
      continue;
    yield `No @Durable observer here hears ${type.name}, so fireAsync() does not store it. ${advice}`;
  }
}

/** Annotations of this extension that stand where they would do nothing. */
export function* misplacedOn(type: AnnotatedType): Iterable<string> {
  const { name } = type.class;
  if (type.has(Durable)) yield `${name} has @Durable on the class. Put it on each observer method.`;
  for (const member of [...type.fields, ...type.methods]) {
    const subject = `${name}.${String(member.name)}`;
    if (member.has(DurableEvent)) yield `${subject} has @DurableEvent, which belongs on the event's class.`;
    if (!member.has(Durable)) continue;
    const parts = [member, ...(type.methods.find((method) => method === member)?.parameters ?? [])];
    if (!parts.some((part) => part.has(Observes) || part.has(ObservesAsync)))
      yield `${subject} is @Durable, but observes nothing. Add @ObservesAsync.`;
  }
}
