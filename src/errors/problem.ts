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
  readonly code: ProblemCode;
  /** This problem's whole block of the report. */
  readonly message: string;
  /** What was thrown, if something was. */
  readonly cause?: unknown;
}

/** Labelled lines under a headline. Labels without lines are left out. */
export type Details = Readonly<Record<string, string | readonly string[] | undefined>>;

/** A problem that has yet to be reported, or thrown. */
export interface ProblemDraft {
  readonly code: ProblemCode;
  readonly headline: string;
  readonly details: Details;
}

const LABEL_WIDTH = 11;
const INDENT = '   ';

// Names come from users, and must not be able to steer a terminal.
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function renderBlock(headline: string, details: Details): string {
  const lines = [headline.split(/\r?\n/).join(`\n${INDENT}`)];
  for (const [label, entries = []] of Object.entries(details)) {
    [entries]
      .flat()
      .flatMap((entry) => entry.split(/\r?\n/))
      .forEach((line, index) => lines.push(INDENT + (index === 0 ? `${label} ` : '').padEnd(LABEL_WIDTH) + line));
  }
  return printable(lines.join('\n'));
}

/** Collects the problems of one boot. One that is reported twice is listed once. */
export class Problems {
  readonly #byMessage = new Map<string, Problem>();

  get all(): readonly Problem[] {
    return [...this.#byMessage.values()];
  }

  get size(): number {
    return this.#byMessage.size;
  }

  add(code: ProblemCode, headline: string, details: Details, thrown?: { cause: unknown }): void {
    const message = renderBlock(`${code}  ${headline}`, details);
    if (!this.#byMessage.has(message)) this.#byMessage.set(message, { code, message, ...thrown });
  }
}
