import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

export interface Gate {
  readonly opened: Promise<void>;
  readonly open: () => void;
}

/** Holds asynchronous work at a known point until the test lets it go on. */
export function gate(): Gate {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { opened, open };
}

/** Lets everything run that is ready to run. */
export async function settle(): Promise<void> {
  for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
}

/** How many timers keep the process alive. */
export function pendingTimers(): number {
  return process.getActiveResourcesInfo().filter((resource) => resource === 'Timeout').length;
}

/** Collects garbage. It waits first, as a WeakRef holds its target until the current job ends. */
export async function collectGarbage(): Promise<void> {
  setFlagsFromString('--expose-gc');
  // V8 itself can hold an object for a moment, as a compiler job does. A leak survives every round.
  for (const delay of [0, 5, 20]) {
    await new Promise((resolve) => setTimeout(resolve, delay));
    (runInNewContext('gc') as () => void)();
  }
  await settle();
}
