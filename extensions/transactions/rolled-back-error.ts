import { SinterError } from 'sinter';

/** A transactional method returned normally, but its transaction could not commit. */
export class RolledBackError extends SinterError {
  override readonly name: string = 'RolledBackError';
  readonly code = 'ROLLED_BACK';

  constructor(reason: string, options?: ErrorOptions) {
    super(
      `The transaction was rolled back because ${reason}. Catching that error does not save it: catch it outside the outermost @Transactional method.`,
      options,
    );
  }
}
