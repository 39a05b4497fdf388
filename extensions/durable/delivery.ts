import { IllegalStateError, token } from 'sinter';
import { AsyncVariable } from 'sinter/spi';

/**
 * The delivery that the calling code runs in, whichever that is, so that a singleton can hold it.
 * Its members throw `IllegalStateError` outside a durable observer.
 */
export interface DurableDelivery {
  /** The same for every observer and every attempt of one `fireAsync`. */
  readonly id: string;
  /** Counts from 1, and includes attempts that a crash cut short. */
  readonly attempt: number;
  /** The name in the observer's `Durable`. */
  readonly observer: string;
  /** By the clock of the process that fired the event. */
  readonly firedAt: Date;
}

/** Injects the handle on the current delivery. */
export const DurableDelivery = token<DurableDelivery>('DurableDelivery');

/** Looks the delivery up at each use. */
export class CurrentDelivery implements DurableDelivery {
  readonly #current = new AsyncVariable<DurableDelivery>();

  get id(): string {
    return this.#get('id');
  }

  get attempt(): number {
    return this.#get('attempt');
  }

  get observer(): string {
    return this.#get('observer');
  }

  get firedAt(): Date {
    return this.#get('firedAt');
  }

  run<T>(delivery: DurableDelivery, work: () => T): T {
    return this.#current.run(delivery, work);
  }

  #get<K extends keyof DurableDelivery>(member: K): DurableDelivery[K] {
    const delivery = this.#current.get();
    if (delivery) return delivery[member];
    throw new IllegalStateError(
      `DurableDelivery.${member} was read outside a delivery. Read it while a @Durable observer runs.`,
    );
  }
}
