import { EventMetadata, type Annotation, type Type } from 'sinter';
import type { BeanManager } from 'sinter/spi';
import type { CurrentDelivery } from './delivery.js';
import type { Attempt, Outcome } from './engines/queue-worker.js';
import type { EventTypes } from './event-types.js';
import { NotUnderstood, Unreadable, readMessage, revive, typeOf } from './message.js';
import type { DurableObserver } from './observers.js';
import { QualifierReader } from './qualifiers.js';
import type { Report } from './reporting.js';

const DELIVERED: Outcome = { kind: 'delivered' };

class StoredMetadata extends EventMetadata {
  readonly injectionPoint = undefined;
  readonly #attempt: Attempt;

  constructor(
    readonly type: Type,
    readonly qualifiers: readonly Annotation[],
    attempt: Attempt,
  ) {
    super();
    this.#attempt = attempt;
  }

  get signal(): AbortSignal {
    return this.#attempt.signal;
  }
}

/** Brings stored events to their observers. */
export class Consumer {
  readonly #qualifiers: QualifierReader;

  constructor(
    private readonly manager: BeanManager,
    private readonly types: EventTypes,
    private readonly current: CurrentDelivery,
    private readonly report: Report,
  ) {
    this.#qualifiers = new QualifierReader(manager);
  }

  /** It has no promise of its own: with AsyncLocalStorage on, each is a noticeable part of a delivery's cost. */
  deliver({ name, method }: DurableObserver, data: unknown, attempt: Attempt): void {
    const fail = (error: unknown): void => attempt.end(this.#outcomeOf(error, name));
    try {
      const message = readMessage(data);
      const type = typeOf(message, this.types);
      if (!type.closure.some((supertype) => method.observedTypes.includes(supertype)))
        throw new NotUnderstood(`${method.toString()} does not observe ${type.class.name}`);
      const event = revive(message, type);
      const metadata = new StoredMetadata(type.class, this.#qualifiers.read(message, method), attempt);
      const delivery = { id: message.id, attempt: attempt.number, observer: name, firedAt: new Date(message.firedAt) };
      this.current
        .run(delivery, () => this.manager.runInBackground(() => method.notify(event, metadata)))
        .then(() => attempt.end(DELIVERED), fail);
    } catch (error) {
      fail(error);
    }
  }

  #outcomeOf(error: unknown, observer: string): Outcome {
    if (!(error instanceof NotUnderstood)) return { kind: error instanceof Unreadable ? 'hopeless' : 'failed', error };
    this.report(`An event for the durable observer "${observer}" is kept for a process that understands it`, error);
    return { kind: 'kept' };
  }
}
