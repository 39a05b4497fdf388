import { ObserverDefinition } from '../../beans/observer-definition.js';
import type { Point } from '../../beans/point.js';
import type { Vocabulary } from '../../beans/vocabulary.js';
import type { Annotation } from '../../metadata/annotation.js';
import { RequestScoped } from '../../metadata/built-in-annotations.js';
import { append, NONE } from '../../metadata/lists.js';
import { isClass, type Class, type Type } from '../../metadata/types.js';
import { eventQualifiers, eventTypes, hears, inDeliveryOrder } from '../../resolution/observer-matching.js';
import { ScopeEvent, Shutdown, Startup, type ObserverMethod } from '../../spi/observer.js';
import type { Lifetimes } from '../lifetimes/lifetimes.js';
import { LiveInstances } from '../lifetimes/live-instances.js';
import type { Providers } from '../plans/providers.js';
import { EventEmitter } from './event-emitter.js';
import { Metadata } from './metadata.js';
import { MethodNotifier } from './method-notifier.js';
import { FunctionNotifier, type Notifier } from './notifier.js';
import { Route } from './route.js';

const OWN_EVENTS: readonly Type[] = [Startup, Shutdown, ScopeEvent];

/** An observer that is attached to another container keeps its own notifier, which knows its instances. */
type Home = readonly [Notifier, Lifetimes];

function homeOf(observer: ObserverMethod): Home | undefined {
  const home = observer instanceof ObserverDefinition ? (observer.origin.home as Home | undefined) : undefined;
  return home?.[0].observer === observer ? home : undefined;
}

/** An extension may have kept an earlier form of an observer, to call it from its replacement. */
function invokerOfForms(providers: Providers): NonNullable<ObserverDefinition['origin']['invoke']> {
  const forms = new Map<ObserverDefinition, MethodNotifier>();
  return (form, event, metadata) => {
    if (!forms.has(form)) forms.set(form, new MethodNotifier(providers, form));
    return providers.lifetimes.state.running ? forms.get(form)!.notify(event, metadata) : undefined;
  };
}

/** The container of an async observer waits for it on closing. A delivery that is under way skips it once it is detached. */
function visiting(notifier: Notifier, home: Lifetimes, isAttached: () => boolean): Notifier {
  if (!notifier.observer.async) return notifier;
  return {
    observer: notifier.observer,
    notifyNow: notifier.notifyNow.bind(notifier),
    notify: (...args) => isAttached() && home.background.track(notifier.notify(...args)),
  };
}

/** An observer may be both a container's own and attached to an ancestor. */
function onceEach(notifiers: readonly Notifier[]): Notifier[] {
  const seen = new Set<ObserverMethod>();
  return notifiers.filter(({ observer }) => !(seen.has(observer) && homeOf(observer)) && seen.add(observer));
}

/** Knows the observers of a container, and works out routes to them. */
export class Events {
  /** Changes whenever routes go stale. */
  version = 0;
  #own: readonly Notifier[] = [];
  /** The positions in `#own` by observed type. Made for the first child, which should not pay for the rest. */
  #byType: Map<Type, number[]> | undefined;
  readonly #attached = new Set<readonly Notifier[]>();
  readonly #plainEmitters = new WeakMap<Type, EventEmitter>();

  constructor(
    readonly providers: Providers,
    readonly vocabulary: Vocabulary,
    private readonly parent: Events | undefined,
    /** Makes the routes of this container and its descendants stale. */
    private readonly invalidate: () => void,
  ) {}

  /** Sets the observers: during boot those of extensions, and then all of them. */
  link(observers: readonly ObserverDefinition[]): void {
    const { providers } = this;
    const { lifetimes } = providers;
    this.#byType = undefined;
    this.#own = observers.map((observer) => {
      const { origin } = observer;
      if (!origin.bean) return new FunctionNotifier(lifetimes, observer);
      origin.invoke = invokerOfForms(providers);
      const provider = providers.of(origin.bean.linked!);
      if (provider.bean.dependent && observer.reception !== 'always') provider.live ??= new LiveInstances();
      return observer.notifyWith ? new FunctionNotifier(lifetimes, observer) : new MethodNotifier(providers, observer);
    });
    this.#own.forEach((notifier, index) => (observers[index]!.origin.home = [notifier, lifetimes] satisfies Home));
    this.invalidate();
  }

  attach(observers: readonly ObserverMethod[]): () => void {
    const notifiers: readonly Notifier[] = observers.map((observer) => {
      const atHome = homeOf(observer);
      return atHome
        ? visiting(...atHome, () => this.#attached.has(notifiers))
        : new FunctionNotifier(this.providers.lifetimes, observer);
    });
    this.#attached.add(notifiers);
    this.invalidate();
    return () => {
      this.#attached.delete(notifiers);
      this.invalidate();
    };
  }

  createEmitter(type: Type, qualifiers: readonly Annotation[], point: Point | undefined): EventEmitter {
    if (point || qualifiers.length > 0) return new EventEmitter(this, type, qualifiers, point);
    if (!this.#plainEmitters.has(type)) this.#plainEmitters.set(type, new EventEmitter(this, type, qualifiers, point));
    return this.#plainEmitters.get(type)!;
  }

  route(payloadClass: Class, emitterType: Type, selected: readonly Annotation[], point?: Point): Route {
    const types = eventTypes(payloadClass, emitterType);
    const qualifiers = eventQualifiers(selected);
    const isOwn = types.some((type) => OWN_EVENTS.includes(type));
    // A request is open in the ancestors too, so they hear of it.
    const ofRequest = isOwn && selected.some(({ value }) => value === RequestScoped);
    const listeners = isOwn && !ofRequest ? this.#own : onceEach(this.#listeners(this.#own, types, !isOwn));
    const notifiers = listeners.filter(({ observer }) => hears(observer, types, qualifiers));
    const ordered = inDeliveryOrder(notifiers.map((notifier) => ({ notifier, priority: notifier.observer.priority })));
    const type = payloadClass === Object || !isClass(emitterType) ? emitterType : payloadClass;
    const metadata = new Metadata(type, qualifiers, point);
    return new Route(
      this.providers.lifetimes,
      this.providers.contexts.stores.monitor,
      metadata,
      ordered.map(({ notifier }) => notifier),
    );
  }

  #listeners(own: readonly Notifier[], types: readonly Type[], attachedToo: boolean): Notifier[] {
    const { parent } = this;
    const attached = attachedToo ? [...this.#attached].flat() : [];
    return [...own, ...attached, ...(parent ? parent.#listeners(parent.#observing(types), types, attachedToo) : [])];
  }

  #observing(types: readonly Type[]): Notifier[] {
    if (!this.#byType) {
      const byType = (this.#byType = new Map<Type, number[]>());
      this.#own.forEach(({ observer }, at) => observer.observedTypes.forEach((type) => append(byType, type, at)));
    }
    const positions = new Set(types.flatMap<number>((type) => this.#byType!.get(type) ?? NONE));
    return [...positions].sort((a, b) => a - b).map((position) => this.#own[position]!);
  }

  /** The route of an event that the container itself fires. */
  routeOfOwn(event: object, ...qualifiers: readonly Annotation[]): Route {
    return this.route(event.constructor as Class, Object, qualifiers);
  }
}
