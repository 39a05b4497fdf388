import { FileError, type Place } from './file-error.js';

/** A decoded file whose lines end in `\n`. */
export class TextFile {
  #lineStarts: number[] | undefined;

  constructor(
    readonly name: string,
    readonly text: string,
  ) {}

  /** The line and column of a character. */
  placeOf(offset: number): Required<Place> {
    const starts = (this.#lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)]);
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.name, line: low + 1, column: offset - starts[low]! + 1 };
  }

  /** An error that points at a character. */
  errorAt(offset: number, reason: string): FileError {
    return new FileError(this.placeOf(offset), reason);
  }
}
