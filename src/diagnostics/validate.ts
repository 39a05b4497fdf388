import { describeBean, type BeanDefinition } from '../beans/bean-definition.js';
import type { Point } from '../beans/point.js';
import type { Problems } from '../errors/problem.js';
import type { AnnotationType } from '../metadata/annotation.js';
import { Dependent } from '../metadata/built-in-annotations.js';
import { bindInterceptors } from '../resolution/bind-interceptors.js';
import { enabledInCallOrder, type Registry } from '../resolution/registry.js';
import { append } from '../resolution/type-index.js';
import { checkEagerness, checkNames, checkRequiredExtensions, checkWrapper } from './check-beans.js';
import { checkGraph } from './check-graph.js';
import { checkObserver } from './check-observers.js';
import { abridge } from './resolution-report.js';
import { resolvePoints } from './resolve-points.js';

/** What validation needs to know beside the beans. */
export interface Surroundings {
  readonly extensionNames: ReadonlySet<string>;
  hasContext(scope: AnnotationType): boolean;
}

function wrap(registry: Registry, bean: BeanDefinition): void {
  bean.interception = bindInterceptors(registry, bean);
  if (registry.decorators.length > 0 && bean.injectable && bean.kind !== 'built-in') {
    bean.decorators = enabledInCallOrder(registry.decoratorsMatching(bean.types, bean.qualifiers));
  }
}

function checkContexts(problems: Problems, beans: readonly BeanDefinition[], surroundings: Surroundings): void {
  const homeless = new Map<AnnotationType, BeanDefinition[]>();
  for (const bean of beans) {
    if (bean.scope !== Dependent && !bean.global && !surroundings.hasContext(bean.scope))
      append(homeless, bean.scope, bean);
  }
  for (const [scope, users] of homeless) {
    problems.add('MISSING_CONTEXT', `the scope @${scope.name} has no context`, {
      'needed by': abridge(users.map(describeBean)),
      fix: `add the extension that supplies it, or call addContext(keyedContext(${scope.name})) in AfterBeanDiscovery`,
    });
  }
}

/** Checks and links the whole deployment. Gives its beans, each after those that it creates. */
export function validate(registry: Registry, problems: Problems, surroundings: Surroundings): BeanDefinition[] {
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
  checkRequiredExtensions(problems, accountable, surroundings.extensionNames);
  checkContexts(problems, deployed, surroundings);
  for (const observer of observers) checkObserver(problems, observer);
  resolvePoints(registry, problems, points);
  checkNames(problems, registry.beans);
  return checkGraph(problems, deployed);
}
