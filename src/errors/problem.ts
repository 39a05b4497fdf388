import { linesOf, renderBlock, renderPlacedBlock, type Details, type Line } from './block.js';
import type { Directory, Mention } from './mention.js';
import type { Place } from './place.js';

export { renderBlock, type Details };

/** The kinds of boot problem. docs/errors.md has a section on each. */
export type ProblemCode =
  | 'UNSATISFIED'
  | 'AMBIGUOUS'
  | 'CYCLE'
  | 'TOO_DEEP'
  | 'DUPLICATE_NAME'
  | 'UNKNOWN_TYPE'
  | 'INVALID_BEAN'
  | 'INVALID_INJECTION'
  | 'INVALID_DISPOSER'
  | 'INVALID_OBSERVER'
  | 'INVALID_INTERCEPTION'
  | 'INVALID_STEREOTYPE'
  | 'INVALID_SPECIALIZATION'
  | 'MISSING_EXTENSION'
  | 'DUPLICATE_LIBRARY'
  | 'SCAN'
  | 'EXTENSION'
  | 'STARTUP';

/** One reason why a container could not start. */
export interface Problem {
  /** The kind of problem. */
  readonly code: ProblemCode;
  /** This problem's whole block of the report. */
  readonly message: string;
  /** The places that the message gives, in its order. Each `subject` is the name of what is there. */
  readonly places?: readonly (Place & { readonly subject: string })[];
  /** What was thrown, if something was. */
  readonly cause?: unknown;
}

/** A problem or a warning that has yet to be reported, or thrown. */
export interface ProblemDraft<Code = ProblemCode> {
  readonly code: Code;
  readonly headline: string;
  readonly details: Details;
}

type Reported<Code> = Omit<Problem, 'code'> & { readonly code: Code };

interface Entry<Code> extends ProblemDraft<Code> {
  readonly where: Line[];
  readonly thrown: { cause: unknown } | undefined;
  reported?: Reported<Code> | undefined;
}

/** What each problem and warning names. It is kept apart, so that they stay plain data. */
export const mentionsOf = new WeakMap<object, readonly Mention[]>();

/** Collects the problems, or the warnings, of one boot. One that is reported twice is listed once. */
export class Problems<Code extends string = ProblemCode> {
  readonly #byText = new Map<string, Entry<Code>>();
  readonly #directory: Directory | undefined;

  constructor(directory?: Directory) {
    this.#directory = directory;
  }

  /** Places are looked for only now, when someone wants to read them. */
  get all(): readonly Reported<Code>[] {
    return [...this.#byText.values()].map((entry) => (entry.reported ??= this.#report(entry)));
  }

  get size(): number {
    return this.#byText.size;
  }

  add(code: Code, headline: string, details: Details, thrown?: { cause: unknown }): void {
    const text = renderBlock(`${code}  ${headline}`, details);
    const entry: Entry<Code> = this.#byText.get(text) ?? { code, headline, details, thrown, where: [] };
    entry.where.push(...linesOf(details.where));
    entry.reported = undefined;
    this.#byText.set(text, entry);
  }

  #report({ code, headline, details, where, thrown }: Entry<Code>): Reported<Code> {
    const block = renderPlacedBlock(`${code}  ${headline}`, { ...details, where }, this.#directory);
    const reported = { code, message: block.message, places: block.places, ...thrown };
    mentionsOf.set(reported, block.mentions);
    return reported;
  }
}
