import { inSequence, type Later } from '../runtime/later.js';
import { runningContainers } from '../spi/container.js';
import type { Boot } from './boot.js';
import { afterBeanDiscovery } from './phases/after-bean-discovery.js';
import { afterTypeDiscovery } from './phases/after-type-discovery.js';
import { beforeBeanDiscovery } from './phases/before-bean-discovery.js';
import { discoverBeans } from './phases/discover-beans.js';
import { discoverTypes } from './phases/discover-types.js';
import { loadExtensions } from './phases/load-extensions.js';
import { processTypes } from './phases/process-types.js';
import { abandon } from './phases/shut-down.js';
import { start } from './phases/start.js';
import { afterDeploymentValidation, validateDeployment } from './phases/validate-deployment.js';
import { bootUnderSignals } from './signals.js';

/** The phases of boot, in order. Problems pile up until validation, so that one boot reports them all. */
const PHASES: readonly ((boot: Boot) => unknown)[] = [
  loadExtensions,
  discoverTypes,
  beforeBeanDiscovery,
  processTypes,
  afterTypeDiscovery,
  processTypes,
  discoverBeans,
  afterBeanDiscovery,
  validateDeployment,
  (boot): unknown => boot.problems.size === 0 && !boot.interrupted && afterDeploymentValidation(boot),
  (boot): unknown => isFitToRun(boot) && !boot.interrupted && start(boot),
];

function isFitToRun({ problems, runtime }: Boot): boolean {
  return problems.size === 0 && !runtime.state.validating;
}

function runPhases(boot: Boot): Later<void> {
  return inSequence(PHASES, (phase) => phase(boot));
}

async function runOrAbandon(boot: Boot): Promise<void> {
  let started = false;
  try {
    // The caller has its promise before any bean can ask for it.
    await Promise.resolve();
    await runPhases(boot);
    started = isFitToRun(boot);
  } finally {
    if (!started) {
      await abandon(boot);
      boot.stopListeningForSignals?.();
    }
  }
}

/** Runs a boot. Unless that ends with a started container, it leaves nothing behind. */
export function runBoot(boot: Boot): Promise<void> {
  const { closeOnSignals } = boot.settings;
  if (!closeOnSignals || boot.runtime.state.validating) return runOrAbandon(boot);
  return bootUnderSignals(boot, closeOnSignals, () => runOrAbandon(boot));
}

/** The same without waiting. A phase that would have to wait adds a problem: see `refuseToWait`. */
export function runBootSync(boot: Boot): void {
  const { closeOnSignals } = boot.settings;
  // Signals arrive through the event loop, and so only once this boot is over.
  if (closeOnSignals) void bootUnderSignals(boot, closeOnSignals, () => Promise.resolve());
  let started = false;
  boot.settings.synchronous = true;
  try {
    started = runPhases(boot) === undefined && isFitToRun(boot);
  } finally {
    boot.settings.synchronous = false;
    if (!started) {
      boot.runtime.lifetimes.leaveRunning(abandon(boot));
      // An asynchronous hook may still hold up the closing.
      runningContainers.delete(boot.container);
      boot.stopListeningForSignals?.();
    }
  }
}
