import { IllegalStateError } from 'sinter';
import { AtomicGenerators } from './atomic-generators.js';
import type { MethodSource } from './method-source.js';
import { Position, type UndecidedCall } from './position.js';
import { handled } from './promises.js';
import { requireOpen } from './transaction.js';
import type { Call, TransactionRunner } from './transaction-runner.js';
import { UnitOfWork } from './unit-of-work.js';

/** A transactional method whose function is not `async`. */
export interface PlainMethod extends MethodSource {
  /** Whether the binding is on the method itself, which then must not be synchronous. */
  readonly bound: boolean;
}

/** Runs such methods. Their statements wait until the result shows whether the call is to have a transaction. */
export class PlainMethods {
  readonly generators: AtomicGenerators;
  readonly #warnedOf = new Set<string>();

  constructor(private readonly runner: TransactionRunner) {
    this.generators = new AtomicGenerators(runner);
  }

  run(call: Call, method: PlainMethod): unknown {
    const { context } = this.runner;
    const outer = context.position;
    const expected = method.bound || method.wrapsAsync;
    const undecided: UndecidedCall = {
      active: expected || outer.active,
      holdsEvents: expected || (outer.undecided?.holdsEvents ?? !outer.free),
      waiting: [],
      queried: false,
      notified: false,
    };
    const position = new Position();
    position.undecided = undecided;

    let result: unknown;
    try {
      result = context.runAt(position, () => call.work());
    } catch (error) {
      this.#follow(position, expected ? failed(call) : outer);
      throw error;
    }
    if (isThenable(result) && (expected || !isQueryBuilder(result))) {
      if (undecided.notified) this.#warnOfEarlyEvent(call.name);
      return this.#adopt(call, position, result);
    }
    const generates = isAsyncGenerator(result, method);
    if (method.bound && !generates) {
      position.decide(failed(call));
      throw new IllegalStateError(
        `${call.name} is @Transactional but returned no promise, so it could not wait for the database. Declare it async.`,
      );
    }
    this.#follow(position, outer);
    if (undecided.queried && !outer.undecided) requireOpen(outer.unit);
    return generates ? this.generators.wrap(result as AsyncGenerator, call) : result;
  }

  /** Gives the call, which is under way already, its transaction. A retry calls the method anew. */
  #adopt(call: Call, position: Position, running: PromiseLike<unknown>): Promise<unknown> {
    const { context } = this.runner;
    const result = handled(context.runAt(position, async () => running));
    const work = (): unknown => {
      if (!position.undecided) return call.work();
      position.decide(context.position);
      return result;
    };
    return this.runner.run({ ...call, lazy: true, work }).catch((error: unknown) => {
      if (position.undecided) position.decide(failed(call));
      throw error;
    });
  }

  /** Leaves a call that gets no transaction of its own where its caller is. */
  #follow(position: Position, outer: Position): void {
    if (!outer.undecided) return position.decide(outer);
    outer.undecided.queried ||= position.undecided!.queried;
    outer.undecided.notified ||= position.undecided!.notified;
    outer.undecided.waiting.push(() => position.decide(outer));
  }

  #warnOfEarlyEvent(name: string): void {
    if (this.#warnedOf.has(name)) return;
    this.#warnedOf.add(name);
    process.emitWarning(
      `${name} fired an event before it returned its promise, so an observer with @During ran without waiting for the transaction. Declare the method async.`,
      { code: 'SINTER_TRANSACTION_EARLY_EVENT' },
    );
  }
}

/** A position from which nothing can be written, for what remains of a call that was refused. */
function failed({ name }: Call): Position {
  const unit = new UnitOfWork(name, {});
  unit.discard();
  return new Position(unit);
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}

/** Drizzle's and Knex's builders can be awaited, but the caller may mean to add to them first. */
function isQueryBuilder(value: object): boolean {
  return 'toSQL' in value;
}

function isAsyncGenerator(value: unknown, method: MethodSource): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (Object.prototype.toString.call(value) === '[object AsyncGenerator]') return true;
  return method.generates && ['next', 'return', 'throw'].every((member) => member in value);
}
