import { SinterError } from 'sinter';

/** A place in a file. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** Writes a place as `file:line:column`, which editors and terminals turn into a link. */
export function describePlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

/** A fault in a user's file. The reason never quotes a value, since any value may be a secret. */
export class FileError extends SinterError {
  override readonly name: string = 'FileError';
  readonly code = 'FILE';

  constructor(place: Place, reason: string) {
    super(`${describePlace(place)}: ${reason}`);
  }
}

/** Runs `work`; a fault in a file goes to `report`, so that one boot can list the faults of every file. */
export function reportingFaults(report: (message: string) => void, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    report(error.message);
  }
}
