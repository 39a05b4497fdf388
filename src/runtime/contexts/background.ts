import { AsyncVariable } from '../../platform/async-variable.js';
import type { Scheduler } from '../../spi/bean-manager.js';
import type { Later } from '../later.js';
import type { Contexts } from './contexts.js';

/** Awaiting it leaves the caller's stack, with no new promise to wait for. */
export const OFF_THE_STACK: Promise<void> = Promise.resolve();

/** Runs `work` off the caller's stack, in a request of its own and within the contexts that can be captured. */
export function runInBackground<T>(contexts: Contexts, work: () => Later<T>, schedule?: Scheduler): Promise<T> {
  const { background } = contexts.stores.lifetimes;
  const captured = contexts.capture();
  const inRequest = (): Later<T> =>
    AsyncVariable.supported ? (contexts.requests.run(work, 'onError') as Later<T>) : work();
  const start = captured.reduce((inner, context) => () => context.run(async () => inner()), inRequest);
  return contexts.outside(async () => {
    background.begin();
    try {
      await OFF_THE_STACK;
      return await (schedule ? schedule(async () => start()) : start());
    } finally {
      for (const context of captured) context.release();
      background.end();
    }
  });
}
