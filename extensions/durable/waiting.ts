import { messageOf } from './reporting.js';

/** How long closing waits for a server to take note, so that one that is down cannot hold the process. */
const GRACE = 2000;

const FIRST_PAUSE = 10;
const LONGEST_PAUSE = 500;

/** Settles as `work` does, or rejects after `timeout` milliseconds. */
export function within<T>(timeout: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`there was no answer within ${timeout} ms`)), timeout);
    work
      .then(resolve, reject)
      .finally(() => clearTimeout(timer))
      .catch(reject);
  });
}

/** Waits for `work` to end in any way, but no longer than the grace period. */
export async function briefly(work: Promise<unknown> | undefined): Promise<void> {
  if (work) await within(GRACE, work).catch(() => {});
}

/**
 * Calls `attempt` until it succeeds, or `isWanted` says no, or `timeout` milliseconds have passed. An attempt that
 * waits before it acts should look at `isLate`, lest it do what the caller has been told has failed.
 */
export function keepTrying<T>(
  timeout: number,
  isWanted: () => boolean,
  attempt: (isLate: () => boolean) => Promise<T>,
): Promise<T> {
  return new Promise((resolve, reject) => {
    let late = false;
    let cause: unknown;
    let pause: NodeJS.Timeout | undefined;
    const deadline = setTimeout(() => {
      late = true;
      clearTimeout(pause);
      const detail = cause === undefined ? '' : ` (${messageOf(cause)})`;
      reject(new Error(`the engine could not be reached within ${timeout} ms${detail}`, { cause }));
    }, timeout);
    const isLate = (): boolean => late;
    const tryNow = (delay: number): void => {
      if (!isWanted()) {
        clearTimeout(deadline);
        return reject(new Error('the container has closed', { cause }));
      }
      const retry = (error: unknown): void => {
        cause = error;
        if (!late) pause = setTimeout(tryNow, delay, Math.min(delay * 2, LONGEST_PAUSE));
      };
      try {
        attempt(isLate).then((result) => {
          clearTimeout(deadline);
          resolve(result);
        }, retry);
      } catch (error) {
        retry(error);
      }
    };
    tryNow(FIRST_PAUSE);
  });
}
