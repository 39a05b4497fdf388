import type { Point } from '../../beans/point.js';
import type { Annotation } from '../../metadata/annotation.js';
import { checkOptions, FLAG, LIMIT, TIMEOUT, type OptionRule } from '../../metadata/options.js';
import { nameOf, type Type } from '../../metadata/types.js';
import { classOfPrototype, eventTypes } from '../../resolution/observer-matching.js';
import { narrow } from '../../resolution/selection.js';
import type { DeliveryOptions, Emitter } from '../../spi/emitter.js';
import { isLifecycleEventType } from '../../spi/extension.js';
import { Shutdown, Startup } from '../../spi/observer.js';
import { requireNotThenable } from '../later.js';
import { runDetached } from '../lifetimes/activity.js';
import { Delivery } from './delivery.js';
import type { Events } from './events.js';
import type { Route } from './route.js';

const DEFAULT_OPTIONS: DeliveryOptions = {};
const OPTION_RULES: Record<keyof DeliveryOptions, OptionRule> = {
  mode: [(value) => value === 'serial' || value === 'parallel', "'serial' or 'parallel'"],
  concurrency: LIMIT,
  timeout: TIMEOUT,
  signal: [(value) => value instanceof AbortSignal, 'an AbortSignal'],
  syncObservers: FLAG,
};

export function prototypeOfEvent(event: unknown): object {
  if (event === undefined || event === null) throw new TypeError(`An event cannot be ${String(event)}.`);
  return (Object.getPrototypeOf(event) as object | null) ?? Object.prototype;
}

export class EventEmitter implements Emitter<unknown> {
  // Most emitters fire one class, so the last route is kept at hand.
  #lastPrototype: object | undefined;
  #lastRoute: Route | undefined;
  #routes: WeakMap<object, Route> | undefined;
  #version = -1;
  readonly #events: Events;
  readonly #type: Type;
  readonly #qualifiers: readonly Annotation[];
  readonly #point: Point | undefined;

  constructor(events: Events, type: Type, qualifiers: readonly Annotation[], point: Point | undefined) {
    this.#events = events;
    this.#type = type;
    this.#qualifiers = qualifiers;
    this.#point = point;
  }

  select(...selection: readonly unknown[]): EventEmitter {
    const { type, qualifiers } = narrow(this.#events.vocabulary, this.#type, this.#qualifiers, selection, 'An emitter');
    return this.#events.createEmitter(type, qualifiers, this.#point);
  }

  fire(event: unknown): number {
    return this.#routeOf(event).fire(event);
  }

  fireAsync<E>(event: E, options: DeliveryOptions = DEFAULT_OPTIONS): Promise<E> {
    try {
      const route = this.#routeOf(event);
      if (options !== DEFAULT_OPTIONS) checkOptions(options, OPTION_RULES, 'fireAsync()');
      requireNotThenable(event, 'fireAsync()', 'Wrap the event in another object.');
      return new Delivery(this.#events.providers.contexts, route, event, options).start();
    } catch (error) {
      return Promise.reject(error as Error);
    }
  }

  post(event: unknown, options?: DeliveryOptions): void {
    this.#events.providers.lifetimes.leaveRunning(runDetached(() => this.fireAsync(event, options)));
  }

  countObservers(event: unknown): number {
    const { sync, async } = this.#routeOf(event);
    return sync.length + async.length;
  }

  #routeOf(event: unknown): Route {
    const prototype = prototypeOfEvent(event);
    if (prototype === this.#lastPrototype && this.#version === this.#events.version) return this.#lastRoute!;
    const events = this.#events;
    events.providers.lifetimes.state.assertNotClosed();
    if (this.#version !== events.version || !this.#routes) this.#routes = new WeakMap();
    const route = this.#routes.get(prototype) ?? this.#findRoute(prototype);
    this.#routes.set(prototype, route);
    this.#version = events.version;
    this.#lastPrototype = prototype;
    return (this.#lastRoute = route);
  }

  #findRoute(prototype: object): Route {
    const payloadClass = classOfPrototype(prototype);
    const isReserved = (type: Type): boolean => type === Startup || type === Shutdown || isLifecycleEventType(type);
    const reserved = eventTypes(payloadClass, this.#type).find(isReserved);
    if (reserved)
      throw new TypeError(`Only the container fires ${nameOf(reserved)}. Define an event class of your own.`);
    return this.#events.route(payloadClass, this.#type, this.#qualifiers, this.#point);
  }
}
