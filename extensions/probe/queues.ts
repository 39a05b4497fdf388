import type { Bean, BeanManager } from 'sinter';
import type { DeadLetter, DeadLetters } from 'sinter/durable';
import type { Names } from '../model/names.js';
import type { DeadEvent, QueueState } from './protocol.js';
import { shorten, showError, showValue } from './text.js';

const MAX_DEAD_LETTERS = 100;

/** Asks the engine of durable events what is waiting and what is dead. */
export class Queues {
  #pending: Promise<QueueState> | undefined;

  private constructor(
    private readonly manager: BeanManager,
    private readonly letters: Bean,
    private readonly names: Names,
    private readonly showValues: boolean,
  ) {}

  /** Goes by name, so that an application without `durable()` loads none of it. */
  static of(manager: BeanManager, names: Names, showValues: boolean): Queues | undefined {
    const letters = manager.deployment.beans.find(
      ({ source, declaredType }) => source === 'durable' && declaredType.name === 'DeadLetters',
    );
    return letters && new Queues(manager, letters, names, showValues);
  }

  /** Pages share one question, so that they do not pile up while the broker is away. */
  state(): Promise<QueueState> {
    return (this.#pending ??= this.#ask()
      .catch((error: unknown) => ({ failure: showError(error) }))
      .finally(() => (this.#pending = undefined)));
  }

  async #ask(): Promise<QueueState> {
    const letters = this.manager.getReference(this.letters) as DeadLetters;
    const [backlog, outbox, dead] = await Promise.all([
      letters.backlog(),
      letters.outboxSize(),
      letters.list({ limit: MAX_DEAD_LETTERS }),
    ]);
    return {
      queues: backlog.map((queue) => ({ ...queue, method: this.#methodOf(queue.observer) })),
      outbox,
      dead: dead.map((letter) => this.#describe(letter)),
    };
  }

  #methodOf(durableName: string): string | undefined {
    const method = this.manager.deployment.observers.find(({ annotated }) =>
      annotated?.annotations.some(
        ({ type, value }) => type.name === 'Durable' && (value as { name?: string } | undefined)?.name === durableName,
      ),
    );
    return method && this.names.observer(method);
  }

  #describe({ id, observer, event, fields, attempts, error, failedAt }: DeadLetter): DeadEvent {
    const payload = this.showValues && fields !== undefined ? showValue(fields) : undefined;
    return { id, observer, event, attempts, error: shorten(error ?? ''), time: failedAt.getTime(), payload };
  }
}
