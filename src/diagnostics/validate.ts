import type { BeanDefinition } from '../beans/bean-definition.js';
import type { Point } from '../beans/point.js';
import type { Problems } from '../errors/problem.js';
import { bindInterceptors } from '../resolution/bind-interceptors.js';
import { enabledInCallOrder, type Registry } from '../resolution/registry.js';
import { checkEagerness, checkNames, checkRequiredExtensions, checkWrapper } from './check-beans.js';
import { checkGraph } from './check-graph.js';
import { checkObserver } from './check-observers.js';
import { resolvePoints } from './resolve-points.js';

function wrap(registry: Registry, bean: BeanDefinition): void {
  bean.interception = bindInterceptors(registry, bean);
  if (registry.decorators.length > 0 && bean.injectable && bean.kind !== 'built-in') {
    bean.decorators = enabledInCallOrder(registry.decoratorsMatching(bean.types, bean.qualifiers));
  }
}

/** Checks and links the whole deployment. Gives its beans, each after those that it creates. */
export function validate(
  registry: Registry,
  problems: Problems,
  extensionNames: ReadonlySet<string>,
): BeanDefinition[] {
  const { deployed, observers } = registry;
  const points: Point[] = [];
  for (const bean of deployed) {
    wrap(registry, bean);
    checkEagerness(bean);
    for (const point of bean.recipe.points) points.push(point);
    if (bean.disposal) points.push(...bean.disposal.points);
  }
  for (const observer of observers) points.push(...observer.injectionPoints);

  const accountable = registry.definitions.filter(
    (bean) => !bean.vetoed || bean.producers.some(({ enabled }) => enabled),
  );
  for (const bean of accountable) {
    checkWrapper(registry, bean);
    for (const { code, headline, details } of bean.faults) {
      problems.add(code, headline, { 'added by': bean.source && `extension "${bean.source}"`, ...details });
    }
  }
  checkRequiredExtensions(problems, accountable, extensionNames);
  for (const observer of observers) checkObserver(problems, observer);
  resolvePoints(registry, problems, points);
  checkNames(problems, registry.beans);
  return checkGraph(problems, deployed);
}
