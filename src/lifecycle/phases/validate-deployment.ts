import { platform } from '#platform';
import type { Problems } from '../../errors/problem.js';
import { link } from '../../linking/link.js';
import type { Later } from '../../runtime/later.js';
import type { ContainerState } from '../../runtime/lifetimes/container-state.js';
import { AfterDeploymentValidation } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import { guarded } from '../events/boot-event.js';

class AfterDeploymentValidationEvent extends guarded(AfterDeploymentValidation) {}

/** A parent that only waits for its work may still get a child from that work. */
function checkParent(problems: Problems, { id, phase }: ContainerState): void {
  if (phase === 'running' || phase === 'draining') return;
  problems.add('STARTUP', `the parent container "${id}" is ${phase}`, {
    fix: 'boot a child while its parent is running',
  });
}

/** Checks the whole graph and, if it is sound and meant to run, hands it to the runtime. */
export function validateDeployment(boot: Boot): void {
  const { registry, problems, runtime, parent, container } = boot;
  boot.linked = link(registry, problems, (type) => boot.hasExtensionFor(type));
  boot.afterLinking!.forEach((linkLate) => linkLate());
  boot.afterLinking = undefined;
  boot.deployment.duration = platform.now() - boot.startedAt;
  if (parent) checkParent(problems, parent.runtime.state);
  if (problems.size > 0 || runtime.state.validating) return;
  runtime.start(boot.linked, registry.observers);
  parent?.runtime.children.set(runtime, (options) => {
    const closed = container.closeWithParent(options);
    return boot.settings.isolated ? closed.catch(parent.runtime.lifetimes.reportError) : closed;
  });
}

export function afterDeploymentValidation({ dispatcher }: Boot): Later<void> {
  return dispatcher.fire(AfterDeploymentValidation, { create: (call) => new AfterDeploymentValidationEvent(call) });
}
