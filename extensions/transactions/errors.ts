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

/** The commit got no answer, so the transaction may or may not have been committed. `cause` is the driver's error. */
export class CommitUnknownError extends SinterError {
  override readonly name: string = 'CommitUnknownError';
  readonly code = 'COMMIT_UNKNOWN';

  constructor(options?: ErrorOptions) {
    super(
      'The database did not answer the commit, so the transaction may or may not have been committed. Check the data before you repeat the work.',
      options,
    );
  }
}
