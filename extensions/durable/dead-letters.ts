import { token } from 'sinter';

/** An event that one durable observer has failed on for the last time. */
export interface DeadLetter {
  /** The event's id. */
  readonly id: string;
  /** The name in the observer's `Durable`. */
  readonly observer: string;
  /** The name in the event's `DurableEvent`, or `undefined` if what is stored is damaged. */
  readonly event: string | undefined;
  /** The event's fields as they were stored, before any upgrade, or `undefined` if they are damaged. */
  readonly fields: Readonly<Record<string, unknown>> | undefined;
  /** How many times its delivery was tried. */
  readonly attempts: number;
  /** The message of the last failure. */
  readonly error: string;
  /** The stack trace of the last failure, if it had one. */
  readonly stack: string | undefined;
  /** When it last failed. */
  readonly failedAt: Date;
}

/** Which dead letters to list. */
export interface DeadLetterQuery {
  /** The default is every durable observer of this container. It may name one that no longer exists. */
  readonly observer?: string;
  /** The default is 100. */
  readonly limit?: number;
  /** How many to skip. The default is none. */
  readonly offset?: number;
}

/** How many events one durable observer has not finished with, in all processes together. */
export interface Backlog {
  /** The name in the observer's `Durable`. */
  readonly observer: string;
  /** In its queue, those that wait for a retry or for a newer process included. */
  readonly waiting: number;
  /** Being delivered, or held by a process that has died. */
  readonly running: number;
  /** Given up on: its dead letters. */
  readonly dead: number;
}

/** The events that durable observers have not finished with. Each method rejects if the engine is out of reach. */
export interface DeadLetters {
  /** The latest failure comes first. */
  list(query?: DeadLetterQuery): Promise<DeadLetter[]>;
  /** Queues the event again for that observer, with all its retries. Gives false if it is not a dead letter. */
  retry(letter: Pick<DeadLetter, 'id' | 'observer'>): Promise<boolean>;
  /** Removes it for good. Gives false if it is not a dead letter. */
  discard(letter: Pick<DeadLetter, 'id' | 'observer'>): Promise<boolean>;
  /** What is waiting, running and dead, for each durable observer of this container. */
  backlog(): Promise<Backlog[]>;
  /** How many rows of the outbox have yet to reach the engine. It is 0 without `transactions()`. */
  outboxSize(): Promise<number>;
}

/** Injects the view of dead letters and backlogs. */
export const DeadLetters = token<DeadLetters>('DeadLetters');
