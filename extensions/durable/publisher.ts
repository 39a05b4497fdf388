import { randomUUID } from 'node:crypto';
import type { Annotation, EventMetadata } from 'sinter';
import type { BeanManager } from 'sinter/spi';
import { inAnyTransaction } from 'sinter/transactions';
import type { Queues } from './engines/queues.js';
import { NotStoredError } from './errors.js';
import type { EventType, EventTypes } from './event-types.js';
import { FORMAT, type Message } from './message.js';
import { isSameObserver, type DurableObserver } from './observers.js';
import type { Outbox } from './outbox.js';
import { encodeFields } from './payload.js';
import { storeQualifiers } from './qualifiers.js';
import { messageOf } from './reporting.js';

const FOREIGN_TRANSACTION =
  'it was fired in the transaction of another container, such as a child, which has no outbox for this observer. ' +
  "Give the observer and durable() to that container, or fire the event from an observer with @During('afterSuccess').";

/** What all events of one class and one list of qualifiers share. */
interface Route {
  readonly type: EventType;
  /** The names of the durable observers. */
  readonly observers: readonly string[];
  readonly qualifiers: Message['qualifiers'];
}

/** Stores the events that are fired. */
export class Publisher {
  readonly #routes = new WeakMap<readonly Annotation[], Route>();

  constructor(
    private readonly manager: BeanManager,
    private readonly observers: readonly DurableObserver[],
    private readonly types: EventTypes,
    private readonly maxSize: number,
    private readonly queues: Queues,
    private readonly outbox: Outbox | undefined,
  ) {}

  /**
   * Takes the place of each durable observer's call. The first of them stores the event for all, so that it has one
   * id, is encoded once, and is in the outbox before anything has been awaited.
   */
  notify(observer: string, event: object, metadata: EventMetadata): Promise<void> | undefined {
    const route = this.#routeOf(event, metadata.qualifiers);
    if (!route.observers.includes(observer))
      throw new TypeError(`${route.type.class.name} was fired through an emitter of a class that it does not extend.`);
    return route.observers[0] === observer ? this.#store(event, route) : undefined;
  }

  async #store(event: object, { type, observers, qualifiers }: Route): Promise<void> {
    const message: Message = {
      format: FORMAT,
      id: randomUUID(),
      event: type.name,
      version: type.version,
      firedAt: Date.now(),
      fields: encodeFields(event, type.class.name, this.maxSize),
      qualifiers,
    };
    try {
      if (this.outbox && (await this.outbox.offer(observers, message))) return;
      if (inAnyTransaction()) throw new Error(FOREIGN_TRANSACTION);
      const added = observers.map((observer) => this.queues.add(observer, { id: message.id, message }));
      await (added.length === 1 ? added[0] : Promise.all(added));
    } catch (cause) {
      throw new NotStoredError(`${type.class.name} could not be stored: ${messageOf(cause)}`, { cause });
    }
  }

  #routeOf(event: object, qualifiers: readonly Annotation[]): Route {
    const type = this.types.of(event);
    const known = this.#routes.get(qualifiers);
    if (known?.type === type) return known;
    const observers = this.manager
      .resolveObserverMethods(event, ...qualifiers)
      .flatMap((method) => this.observers.find((observer) => isSameObserver(observer.method, method))?.name ?? []);
    const route = { type, observers, qualifiers: storeQualifiers(qualifiers) };
    this.#routes.set(qualifiers, route);
    return route;
  }
}
