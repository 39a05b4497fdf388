import { IllegalStateError } from 'sinter';
import type { Position } from './position.js';
import { deferred, handled, ignore } from './promises.js';
import type { Call, TransactionRunner } from './transaction-runner.js';

/** Runs async generators in transactions that last from their first step to their last. */
export class AtomicGenerators {
  /** For each generator that has started and not ended, what rolls it back. */
  readonly #unfinished = new Set<() => Promise<unknown>>();

  constructor(private readonly runner: TransactionRunner) {}

  async *wrap(generator: AsyncGenerator, { name, options }: Omit<Call, 'work'>): AsyncGenerator {
    const entered = deferred<Position>();
    const ended = deferred();
    let started = false;
    const work = (): Promise<void> => {
      if (started) throw new IllegalStateError(`${name} is a generator, so its transaction cannot be tried again.`);
      started = true;
      entered.resolve(this.runner.context.position);
      return ended.promise;
    };
    const transaction = handled(this.runner.run({ name, options, lazy: true, work }));
    const position = (await Promise.race([entered.promise, transaction])) as Position;

    const abandon = (): Promise<unknown> => {
      this.runner.waits.pausedGenerators.delete(position);
      ended.reject(new IllegalStateError(`${name} was rolled back, because the container closed before it ended.`));
      return transaction.catch(ignore);
    };
    this.#unfinished.add(abandon);
    try {
      return yield* this.#steps(generator, position);
    } catch (error) {
      ended.reject(error);
      throw error;
    } finally {
      this.#unfinished.delete(abandon);
      this.runner.waits.pausedGenerators.delete(position);
      ended.resolve();
      await transaction;
    }
  }

  /** Rolls back the generators that nobody finished, whose connections would keep a pool from ending. */
  async abandonAll(): Promise<void> {
    await Promise.all([...this.#unfinished].map((abandon) => abandon()));
  }

  /** A generator's body runs in the context of whoever asks for its next value, so each step is moved to `position`. */
  #steps(generator: AsyncGenerator, position: Position): AsyncIterableIterator<unknown> {
    const { context, waits } = this.runner;
    const step =
      (method: 'next' | 'return' | 'throw') =>
      async (value: unknown): Promise<IteratorResult<unknown>> => {
        waits.pausedGenerators.delete(position);
        const result = await context.runAt(position, () => generator[method](value));
        waits.pausedGenerators.add(position);
        return result;
      };
    const steps: AsyncIterableIterator<unknown> = {
      next: step('next'),
      return: step('return'),
      throw: step('throw'),
      [Symbol.asyncIterator]: () => steps,
    };
    return steps;
  }
}
