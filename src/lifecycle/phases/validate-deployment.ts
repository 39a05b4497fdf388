import { platform } from '#platform';
import { link } from '../../linking/link.js';
import type { Later } from '../../runtime/later.js';
import { AfterDeploymentValidation } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import { guarded } from '../events/boot-event.js';

class AfterDeploymentValidationEvent extends guarded(AfterDeploymentValidation) {}

/** Checks the whole graph and, if it is sound and meant to run, hands it to the runtime. */
export function validateDeployment(boot: Boot): void {
  const { registry, problems, runtime, dispatcher } = boot;

  const beans = (boot.linked = link(registry, problems, dispatcher.extensionNames));
  boot.deployment.duration = platform.now() - boot.startedAt;
  if (problems.size === 0 && !runtime.state.validating) runtime.start(beans, registry.observers);
}

export function afterDeploymentValidation({ dispatcher }: Boot): Later<void> {
  return dispatcher.fire(AfterDeploymentValidation, { create: (call) => new AfterDeploymentValidationEvent(call) });
}
