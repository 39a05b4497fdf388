import { SinterError } from './errors.js';
import { count } from './failures.js';
import type { Problem } from './problem.js';

const PICTURE = 'To see the beans and their problems on one page, run: npx sinter report <module>';

function paint(style: string, text: string): string {
  return `\u001b[${style}m${text}\u001b[0m`;
}

function highlight({ code, message }: Problem): string {
  return paint('1;31', code) + message.slice(code.length).replace(/(?<=^ {3})fix(?= )/gm, paint('32', 'fix'));
}

function render(failure: string, problems: readonly Problem[], color: boolean): string {
  const blocks = problems.map((problem, index) => `${index + 1}) ${color ? highlight(problem) : problem.message}`);
  // A problem may quote the report of another container.
  const closing = failure !== 'start' || blocks.some((block) => block.includes(PICTURE)) ? [] : [PICTURE];
  return [`Sinter could not ${failure}: ${count(problems.length, 'problem')}`, ...blocks, ...closing].join('\n\n');
}

/** Boot failed. The message is the whole report, and never holds colour codes. */
export class DeploymentError extends SinterError {
  override readonly name: string = 'DeploymentError';
  readonly code = 'DEPLOYMENT';
  /** Every reason, in the order of the report. */
  declare readonly problems: readonly Problem[];

  readonly #failure: string;

  constructor(problems: readonly Problem[]);
  /** @internal `failure` reads on from "Sinter could not", for a fault in something that is wired after boot. */
  constructor(problems: readonly Problem[], failure: string);
  constructor(problems: readonly Problem[], failure = 'start') {
    const thrown = problems.find((problem) => 'cause' in problem);
    super(render(failure, problems, false), thrown && { cause: thrown.cause });
    this.#failure = failure;
    // Not enumerable, or Node would print the whole report a second time.
    Object.defineProperty(this, 'problems', { value: problems });
  }

  /** The report, with terminal colours if `color` is true. The default is none. */
  format({ color = false }: { readonly color?: boolean } = {}): string {
    return render(this.#failure, this.problems, color);
  }
}
