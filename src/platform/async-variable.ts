import { platform } from '#platform';
import { IllegalStateError } from '../errors/errors.js';

interface Frame {
  readonly variable: object;
  readonly value: unknown;
  readonly outer: Frame | undefined;
}

// One storage serves every variable: Node 20 keeps each one that was ever used, and visits them all for every promise.
const storage = platform.createAsyncStorage?.<Frame | undefined>();

function without(frame: Frame | undefined, variable: object): Frame | undefined {
  if (frame === undefined) return undefined;
  if (frame.variable === variable) return frame.outer;
  const outer = without(frame.outer, variable);
  return outer === frame.outer ? frame : { variable: frame.variable, value: frame.value, outer };
}

/** A value that follows a call through its awaits and callbacks. Needs Node. */
export class AsyncVariable<T> {
  /** False in a browser. */
  static readonly supported: boolean = storage !== undefined;

  /** The value of the innermost `run`, or `undefined` outside of one. */
  get(): T | undefined {
    let frame = storage?.getStore();
    while (frame !== undefined && frame.variable !== this) frame = frame.outer;
    return frame?.value as T | undefined;
  }

  /** Runs `work` with the variable set to `value`, or unset if that is `undefined`. */
  run<R>(value: T | undefined, work: () => R): R {
    if (value === undefined && this.get() === undefined) return work();
    if (storage === undefined) {
      throw new IllegalStateError(
        'The request scope and keyed contexts need Node or its AsyncLocalStorage, which a browser lacks. On workerd, set the compatibility flag nodejs_compat.',
      );
    }
    const outer = without(storage.getStore(), this);
    return storage.run(value === undefined ? outer : { variable: this, value, outer }, work);
  }
}

/** Ties a callback to the present value of every variable. */
export function bindAsyncVariables<A extends unknown[], R>(callback: (...args: A) => R): (...args: A) => R {
  const frame = storage?.getStore();
  return function (this: unknown, ...args: A): R {
    const call = (): R => callback.apply(this, args);
    return storage === undefined || storage.getStore() === frame ? call() : storage.run(frame, call);
  };
}
