import { platform } from '#platform';
import { DeploymentError } from '../errors/deployment-error.js';
import type { CloseOptions } from '../spi/container.js';
import type { Boot } from './boot.js';
import { abandon, DEFAULT_TIMEOUT } from './phases/shut-down.js';

/**
 * Runs the phases of a boot, and closes its container on a signal from then on. After a signal during boot the
 * promise never settles: the process is about to end, and the application must neither start nor report a failure.
 */
export function bootUnderSignals(boot: Boot, options: CloseOptions, runPhases: () => Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    let booting = true;
    let signalled = false;
    boot.stopListeningForSignals = platform.closeOnSignals(async () => {
      signalled = true;
      if (!booting) return close(boot, options);
      boot.interrupted = !boot.announced;
      const { timeout = DEFAULT_TIMEOUT, drain = true } = options;
      const deadline = platform.now() + timeout;
      const sound = await waitForStep(boot, phases, drain ? timeout : 0);
      return (await close(boot, { ...options, timeout: Math.max(0, deadline - platform.now()) })) && sound;
    });
    const phases = runPhases().finally(() => (booting = false));
    phases.then(
      () => signalled || resolve(),
      (error: unknown) => signalled || reject(error as Error),
    );
  });
}

/** Lets the running step end, so that what it makes is destroyed too. Gives false, and reports why, if the boot failed. */
async function waitForStep(boot: Boot, phases: Promise<void>, timeout: number): Promise<boolean> {
  try {
    await new Promise<void>((resolve, reject) => {
      phases.then(resolve, reject);
      if (timeout !== Infinity) setTimeout(resolve, timeout);
    });
    if (boot.problems.size > 0) throw new DeploymentError(boot.problems.all);
    return true;
  } catch (error) {
    boot.runtime.lifetimes.reportError(error);
    return false;
  }
}

async function close(boot: Boot, options: CloseOptions): Promise<boolean> {
  try {
    await (boot.runtime.state.phase === 'booting' ? abandon(boot) : boot.container.close(options));
    return true;
  } catch (error) {
    boot.runtime.lifetimes.reportError(error);
    return false;
  }
}
