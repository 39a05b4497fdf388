const ours = new WeakSet<object>();

/** The message of anything that can be thrown. */
export function messageOf(error: unknown): string {
  if (error instanceof Error) return error.message;
  try {
    return String(error);
  } catch {
    return 'a value that cannot be printed';
  }
}

/** Joins failures of users' code. Sinter's own aggregates are flattened; one that a user threw is an original. */
export function aggregate(failures: readonly unknown[], activity: string): AggregateError {
  const errors = failures.flatMap((failure): unknown[] =>
    failure instanceof AggregateError && ours.has(failure) ? failure.errors : [failure],
  );
  const shown = errors.slice(0, 3).map(messageOf).join('; ');
  const error = new AggregateError(errors, `${count(errors.length, 'error')} while ${activity}: ${shown}`);
  ours.add(error);
  return error;
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}
