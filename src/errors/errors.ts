/** The base of every error that Sinter defines. */
export abstract class SinterError extends Error {
  /** Stable across releases, unlike the message. */
  abstract readonly code: string;
}

/** A lookup matched no bean. */
export class UnsatisfiedResolutionError extends SinterError {
  override readonly name: string = 'UnsatisfiedResolutionError';
  readonly code = 'UNSATISFIED';
}

/** A lookup matched several beans, and none of them wins. */
export class AmbiguousResolutionError extends SinterError {
  override readonly name: string = 'AmbiguousResolutionError';
  readonly code = 'AMBIGUOUS';
}

/** A bean was used while its scope had no active context. */
export class ContextNotActiveError extends SinterError {
  override readonly name: string = 'ContextNotActiveError';
  readonly code = 'CONTEXT_NOT_ACTIVE';
}

/** A bean that is created asynchronously was asked for synchronously. */
export class AsyncBeanError extends SinterError {
  override readonly name: string = 'AsyncBeanError';
  readonly code = 'ASYNC_BEAN';
}

/** A normal-scoped producer gave a value that a proxy cannot stand for. */
export class IllegalProductError extends SinterError {
  override readonly name: string = 'IllegalProductError';
  readonly code = 'ILLEGAL_PRODUCT';
}

/** A call came too early or too late. */
export class IllegalStateError extends SinterError {
  override readonly name: string = 'IllegalStateError';
  readonly code = 'ILLEGAL_STATE';
}

/** An asynchronous delivery outlasted its `timeout`. */
export class DeliveryTimeoutError extends SinterError {
  override readonly name: string = 'DeliveryTimeoutError';
  readonly code = 'DELIVERY_TIMEOUT';
}
