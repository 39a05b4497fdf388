import type { Disposal } from '../../beans/recipe.js';
import { aggregate } from '../../errors/failures.js';
import { AutoClose } from '../../metadata/built-in-annotations.js';
import type { Callable } from '../../metadata/elements.js';
import { isObject } from '../../metadata/types.js';
import { after, attempt, inSequence, type Later } from '../later.js';
import type { Runtime } from '../runtime.js';
import { runCallbacks } from './assemble.js';
import { Managed, WHEN_READY } from './managed.js';
import { createOwner, type Owner } from './owner.js';

function close(instance: unknown): unknown {
  if (!isObject(instance)) return undefined;
  const closers = [Symbol.asyncDispose, Symbol.dispose, 'close'].map((key): unknown => Reflect.get(instance, key));
  return closers.find((closer): closer is Callable => typeof closer === 'function')?.call(instance);
}

/** Destroys instances and their dependents. A failure never stops the rest. */
export class Destroyer {
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  destroy(doomed: Owner, failures: unknown[]): Later<void> {
    if (doomed.destroyed) return;
    doomed.destroyed = true;
    doomed.owner?.dependents?.delete(doomed);
    const itself = doomed instanceof Managed && doomed.whole ? this.#destroyInstance(doomed, failures) : undefined;
    return after(itself, () => {
      doomed.ended = true;
      return inSequence([...(doomed.dependents ?? [])].reverse(), (dependent) => this.destroy(dependent, failures));
    });
  }

  /** For a caller who asked: rejects with whatever failed. */
  async destroyOrReject(doomed: Owner): Promise<void> {
    const failures: unknown[] = [];
    await this.#runtime.work.background.track(this.destroy(doomed, failures));
    if (failures.length > 0) throw aggregate(failures, 'destroying beans');
  }

  /** Where the container started the destruction: failures go to `onError`, and `close()` waits for it. */
  discard(doomed: Owner): Later<void> {
    const failures: unknown[] = [];
    const { work, reportError } = this.#runtime;
    return work.background.track(after(this.destroy(doomed, failures), () => failures.forEach(reportError)));
  }

  /** Discards `doomed` once the call has ended, or the promise that it returns has. */
  discardAfter(doomed: Owner, call: () => unknown): unknown {
    let result: unknown;
    try {
      result = call();
      return result instanceof Promise ? result.finally(() => this.discard(doomed)) : result;
    } finally {
      if (!(result instanceof Promise)) void this.discard(doomed);
    }
  }

  /** For a caller who can wait: `doomed` is gone before the caller goes on to end what it depends on. */
  discardAndWait(doomed: Owner, call: () => unknown): Later<void> {
    const failures: unknown[] = [];
    const discarded = after(attempt(call, failures), () => this.discard(doomed));
    return after(discarded, () => {
      if (failures.length > 0) throw failures[0];
    });
  }

  dispose(disposal: Disposal, product: unknown): unknown {
    if ('wraps' in disposal) return disposal.dispose(product);
    const call = createOwner();
    const run = (): unknown =>
      after(this.#runtime.injector.fill(disposal.points, call, WHEN_READY), (values) => {
        if ('dispose' in disposal) return disposal.dispose(product, values[0]);
        const receiver = disposal.member.static ? undefined : (values.at(-1) as Managed).instance;
        return disposal.member.evaluateWith(product, receiver, values);
      });
    return this.discardAndWait(call, run);
  }

  #destroyInstance(record: Managed, failures: unknown[]): Later<void> {
    const { bean, hasDestructor } = record.binding;
    const destroyed = inSequence(hasDestructor ? this.#stepsOf(record) : [], (step) => attempt(step, failures));
    const { monitor } = this.#runtime;
    if (!monitor.wants.destroyed || bean.recipe.kind === 'value') return destroyed;
    return after(destroyed, () =>
      monitor.report('destroyed', { bean, instance: record.value, contextId: record.store?.id }),
    );
  }

  #stepsOf(record: Managed): (() => unknown)[] {
    const { instance } = record;
    const { bean } = record.binding;
    const { recipe, disposal } = bean;
    const steps: (() => unknown)[] = [];
    if (recipe.kind === 'class') {
      const { replacement } = recipe;
      if (replacement) steps.push(() => replacement.preDestroy(instance));
      else if (bean.interception?.preDestroy.advice.length)
        steps.push(() => runCallbacks(record, instance, recipe, 'preDestroy'));
      else steps.push(...recipe.preDestroy.map((callback) => (): unknown => callback.invoke(instance, [])));
    }
    if (disposal) steps.push(() => this.dispose(disposal, instance));
    if (bean.has(AutoClose)) steps.push(() => close(instance));
    return steps;
  }
}
