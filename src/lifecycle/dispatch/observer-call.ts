import { IllegalStateError } from '../../errors/errors.js';
import { messageOf } from '../../errors/failures.js';
import type { Change } from '../../spi/deployment.js';
import type { Boot } from '../boot.js';

/** One call of one lifecycle observer. It guards the event and its configurators, and speaks for the extension. */
export class ObserverCall {
  open = true;
  /** What to apply once the observer has returned. */
  finishers: (() => unknown)[] | undefined;
  #replaced = false;
  #configurator: unknown;

  constructor(
    readonly boot: Boot,
    readonly extension: string,
    readonly event: string,
    readonly subject: (() => string) | undefined,
  ) {}

  /** Such as `ProcessAnnotatedType of Checkout`. */
  get occasion(): string {
    return this.subject ? `${this.event} of ${this.subject()}` : this.event;
  }

  assertOpen(): void {
    if (this.open) return;
    throw new IllegalStateError(
      `The extension "${this.extension}" used ${this.occasion} after its observer had returned. Make the change inside the observer, and await any work before it.`,
    );
  }

  onReturn(finish: () => unknown): void {
    this.assertOpen();
    (this.finishers ??= []).push(finish);
  }

  /** For a setter, which excludes the configurator within one call. */
  replace(): void {
    this.assertOpen();
    if (this.#configurator) throw this.#mixed();
    this.#replaced = true;
  }

  /** The call's one configurator. `apply` gets it when the observer returns. */
  configure<C>(create: () => C, apply: (configurator: C) => void): C {
    this.assertOpen();
    if (this.#replaced) throw this.#mixed();
    if (!this.#configurator) {
      const configurator = (this.#configurator = create());
      this.onReturn(() => apply(configurator));
    }
    return this.#configurator as C;
  }

  record(key: object, action: Change['action'], subject: string, reason?: string): void {
    this.boot.ledger.record(key, { extension: this.extension, event: this.event, action, subject, reason });
  }

  /** Records a veto, and words it to read on from the subject's name. */
  veto(key: object, subject: string, reason: string | undefined): string {
    this.assertOpen();
    this.record(key, 'vetoed', subject, reason);
    return `extension "${this.extension}" vetoed it${reason === undefined ? '' : `: ${reason}`}`;
  }

  addProblem(problem: unknown, fix?: string): void {
    const details = { from: `extension "${this.extension}", in ${this.occasion}`, fix };
    this.boot.problems.add(
      'EXTENSION',
      messageOf(problem),
      details,
      problem instanceof Error ? { cause: problem } : undefined,
    );
  }

  addWarning(message: string): void {
    this.boot.registry.warn('EXTENSION', message, { from: `extension "${this.extension}", in ${this.occasion}` });
  }

  addFailure(cause: unknown): void {
    const details = { error: messageOf(cause), fix: "correct the extension; this problem's cause has the stack trace" };
    this.boot.problems.add('EXTENSION', `extension "${this.extension}" failed in ${this.occasion}`, details, { cause });
  }

  #mixed(): IllegalStateError {
    return new IllegalStateError(
      `The extension "${this.extension}" used both the setter and the configurator of ${this.occasion} in one observer call. Use one of them.`,
    );
  }
}
