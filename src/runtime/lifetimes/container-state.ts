import { IllegalStateError } from '../../errors/errors.js';

/** In order. Closing first waits for work (`draining`), and then destroys the beans (`stopping`). */
const PHASES = ['booting', 'running', 'draining', 'stopping', 'closed'] as const;

type Phase = (typeof PHASES)[number];

/** The one state of a container. It only moves forward. */
export class ContainerState {
  #phase: Phase = 'booting';

  constructor(
    readonly id: string,
    /** Whether this boot only validates, and so never runs. */
    readonly validating: boolean,
  ) {}

  get phase(): Phase {
    return this.#phase;
  }

  /** True from the end of validation until the beans have been destroyed. */
  get running(): boolean {
    return this.#phase !== 'closed' && this.#phase !== 'booting';
  }

  get closing(): boolean {
    return this.#phase !== 'running' && this.#phase !== 'booting';
  }

  advance(phase: Phase): void {
    if (PHASES.indexOf(phase) > PHASES.indexOf(this.#phase)) this.#phase = phase;
  }

  closedError(what = 'It cannot be used'): IllegalStateError {
    return new IllegalStateError(
      `The container "${this.id}" is closed. ${what} any more: finish the work before close(), or initialize() a new container.`,
    );
  }

  assertNotClosed(): void {
    if (this.#phase === 'closed') throw this.closedError();
  }

  assertRunning(): void {
    if (this.running) return;
    this.assertNotClosed();
    throw new IllegalStateError(
      this.validating
        ? 'validate() and inspect() create no bean. Test manager.validating first.'
        : 'Beans can be created from AfterDeploymentValidation on. Until then, use produceWith() to put the work off.',
    );
  }
}
