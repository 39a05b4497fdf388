import { describePlace, FileError, type Place } from './file-error.js';

const MAX_WARNINGS = 50;

/** A decoded file whose lines end in `\n`. */
export class TextFile {
  #lineStarts: number[] | undefined;

  constructor(
    readonly name: string,
    readonly text: string,
    /** What is wrong with the file but does not stop it from being read. */
    readonly warnings: string[] = [],
  ) {}

  /** The same file with its text tidied. The lines must stay where they are. */
  withText(text: string): TextFile {
    return new TextFile(this.name, text, this.warnings);
  }

  /** The line of a character. */
  lineOf(offset: number): number {
    const starts = (this.#lineStarts ??= lineStartsOf(this.text));
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return low + 1;
  }

  /** The line and column of a character. */
  placeOf(offset: number): Required<Place> {
    const line = this.lineOf(offset);
    return { file: this.name, line, column: offset - this.#lineStarts![line - 1]! + 1 };
  }

  /** An error that points at a character. */
  errorAt(offset: number, reason: string): FileError {
    return new FileError(this.placeOf(offset), reason);
  }

  /** Adds a warning that points at a character. */
  warnAt(offset: number, reason: string): void {
    if (this.warnings.length > MAX_WARNINGS) return;
    const text = this.warnings.length < MAX_WARNINGS ? reason : 'further warnings, from here on, are left out';
    this.warnings.push(`${describePlace(this.placeOf(offset))}: ${text}`);
  }
}

function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1);
  return starts;
}
