import { append } from '../metadata/lists.js';
import type { Change, ExtensionSummary } from '../spi/deployment.js';

/** Remembers what each extension did, and how long it took. */
export class Ledger {
  readonly #extensions = new Map<string, { name: string; duration: number; changes: Change[] }>();
  readonly #bySubject = new Map<object, { sequence: number; change: Change }[]>();
  #sequence = 0;

  get extensions(): readonly ExtensionSummary[] {
    return [...this.#extensions.values()];
  }

  spend(name: string, milliseconds: number): void {
    const summary = this.#extensions.get(name);
    if (summary) summary.duration += milliseconds;
    else this.#extensions.set(name, { name, duration: milliseconds, changes: [] });
  }

  /** `subject` is a class, a bean's definition or an observer's origin. */
  record(subject: object, change: Change): void {
    this.#extensions.get(change.extension)?.changes.push(change);
    append(this.#bySubject, subject, { sequence: this.#sequence++, change });
  }

  changesTo(...subjects: readonly object[]): Change[] {
    return subjects
      .flatMap((subject) => this.#bySubject.get(subject) ?? [])
      .sort((a, b) => a.sequence - b.sequence)
      .map(({ change }) => change);
  }
}
