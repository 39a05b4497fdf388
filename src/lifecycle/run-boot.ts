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

/** The phases of boot, in order. Problems pile up until validation, so that one boot reports them all. */
async function runPhases(boot: Boot): Promise<void> {
  await loadExtensions(boot);
  await discoverTypes(boot);
  await beforeBeanDiscovery(boot);
  await processTypes(boot);
  await afterTypeDiscovery(boot);
  await processTypes(boot);
  await discoverBeans(boot);
  await afterBeanDiscovery(boot);
  validateDeployment(boot);
  if (boot.problems.size > 0) return;
  await afterDeploymentValidation(boot);
  if (boot.problems.size > 0 || boot.runtime.state.validating) return;
  await start(boot);
}

/** Runs a boot. Unless that ends with a started container, it leaves nothing behind. */
export async function runBoot(boot: Boot): Promise<void> {
  let started = false;
  try {
    await runPhases(boot);
    started = boot.problems.size === 0 && !boot.runtime.state.validating;
  } finally {
    if (!started) await abandon(boot);
  }
}
