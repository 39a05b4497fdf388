import type { BeanDefinition } from '../beans/bean-definition.js';
import type { Problems } from '../errors/problem.js';
import { bindInterceptors } from '../resolution/bind-interceptors.js';
import { enabledInCallOrder, isDeployed, isOffered, type Registry } from '../resolution/registry.js';
import { checkEagerness, checkNames, checkRequiredExtensions, checkWrapper } from './check-beans.js';
import { checkGraph } from './check-graph.js';
import { checkObserver } from './check-observers.js';
import { resolvePoints } from './resolve-points.js';

function wrap(registry: Registry, bean: BeanDefinition): void {
  bean.interception = bindInterceptors(registry, bean);
  if (registry.decorators.length > 0 && bean.injectable && bean.kind !== 'built-in') {
    bean.decorators = enabledInCallOrder(registry.decoratorsMatching(bean.types, bean.qualifiers));
    if (bean.decorators.length > 0) bean.plain = false;
  }
}

function reportFaults(problems: Problems, { faults, source }: BeanDefinition): void {
  for (const { code, headline, details } of faults) {
    problems.add(code, headline, { 'added by': source && `extension "${source}"`, ...details });
  }
}

/** Checks and links the whole deployment. Gives its beans, each after those that it creates. */
export function validate(
  registry: Registry,
  problems: Problems,
  extensionNames: ReadonlySet<string>,
): BeanDefinition[] {
  const { deployed, observers } = registry;
  // A plain class has no annotation to get wrong, but a decorator may wrap it.
  const elaborate = registry.definitions.filter((bean) => !bean.plain);
  for (const bean of registry.decorators.length > 0 ? deployed : elaborate.filter(isDeployed)) {
    wrap(registry, bean);
    checkEagerness(bean);
  }

  const accountable = elaborate.filter((bean) => !bean.vetoed || isDeployed(bean));
  for (const bean of accountable) {
    checkWrapper(registry, bean);
    reportFaults(problems, bean);
  }
  checkRequiredExtensions(problems, accountable, extensionNames);
  for (const observer of observers) checkObserver(problems, observer);
  resolvePoints(registry, problems, deployed, observers);
  checkNames(problems, elaborate.filter(isOffered));
  return checkGraph(problems, deployed);
}
