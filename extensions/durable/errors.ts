import { SinterError } from 'sinter';

/** `fireAsync` could not make sure that a durable event is stored. After a timeout it may have been, all the same. */
export class NotStoredError extends SinterError {
  override readonly name: string = 'NotStoredError';
  readonly code = 'NOT_STORED';
}

/** A durable observer has failed for the last time. It goes to `onError`, and its `cause` is that failure. */
export class DeadLetterError extends SinterError {
  override readonly name: string = 'DeadLetterError';
  readonly code = 'DEAD_LETTER';
  /** The event's id. */
  readonly id: string;
  /** The name in the observer's `Durable`. */
  readonly observer: string;

  constructor(message: string, options: { readonly id: string; readonly observer: string; readonly cause?: unknown }) {
    super(message, { cause: options.cause });
    this.id = options.id;
    this.observer = options.observer;
  }
}
