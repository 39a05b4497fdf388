import type { BeanDefinition } from '../beans/bean-definition.js';
import { contributorsOf } from '../beans/describe-bean.js';
import type { LinkedBean } from '../beans/linked-bean.js';
import { warnOfFalseQualifiers } from '../diagnostics/false-qualifiers.js';
import type { Problems } from '../errors/problem.js';
import type { AnnotationType } from '../metadata/annotation.js';
import { bindInterceptors } from '../resolution/bind-interceptors.js';
import { enabledInCallOrder, isDeployed, isOffered, type Registry } from '../resolution/registry.js';
import { checkEagerness, checkNames, checkRequiredExtensions, checkWrapper } from './check-beans.js';
import { checkClassWrappers } from './check-class-wrappers.js';
import { checkDecoratorHelpers } from './check-decorator-helpers.js';
import { checkEffects } from './check-effects.js';
import { checkGraph } from './check-graph.js';
import { checkObserver } from './check-observers.js';
import { PointResolver } from './resolve-points.js';
import { describeSteps, startLinking, type Unlinked } from './unlinked-bean.js';

export function decorate(registry: Registry, bean: BeanDefinition, linked: Unlinked): void {
  if (!bean.injectable || bean.kind === 'built-in') return;
  const decorators = enabledInCallOrder(registry.decoratorsMatching(bean.types, bean.qualifiers));
  linked.decorators = decorators.map((decorator) => decorator.linked!);
  for (const decorator of decorators) checkDecoratorHelpers(registry, bean, decorator);
  bean.plain &&= decorators.length === 0;
}

export function reportProblems(problems: Problems, bean: BeanDefinition): void {
  for (const { code, headline, details } of bean.problems) {
    // A headline that names a member of the bean gets that member's place, in the way of anything named in passing.
    const where = headline.includes(`${bean.className}.`) && !bean.declaringBean ? undefined : bean.mention();
    problems.add(code, headline, { 'added by': contributorsOf(bean), where, ...details });
  }
}

/** Validates the drafts, and ties them to each other. Gives the beans, each after those that it creates. */
export function link(
  registry: Registry,
  problems: Problems,
  hasExtensionFor: (type: AnnotationType) => boolean,
): LinkedBean[] {
  const { deployed, observers } = registry;
  const beans = deployed.map(startLinking);
  if (registry.hasDecorators) for (const bean of deployed) decorate(registry, bean, bean.linked!);

  // A plain class has no annotation to get wrong, and no step but its constructor.
  const elaborate = registry.definitions.filter((bean) => !bean.plain && !bean.trusted);
  for (const bean of elaborate.filter(isDeployed)) {
    describeSteps(bean.linked!, bindInterceptors(registry, bean));
    checkEagerness(bean);
    checkEffects(registry, bean);
  }
  checkClassWrappers(registry, deployed);
  const accountable = elaborate.filter((bean) => !bean.vetoed || isDeployed(bean));
  for (const bean of accountable) {
    checkWrapper(registry, bean);
    reportProblems(problems, bean);
  }
  checkRequiredExtensions(problems, accountable, hasExtensionFor);
  for (const observer of observers) checkObserver(problems, observer);

  const resolver = new PointResolver(registry, problems);
  deployed.forEach((bean) => resolver.resolveBean(bean));
  for (const { origin } of observers) if (origin.call) resolver.resolveAll(origin.call.points, origin.bean!);
  resolver.reportFailures();
  for (const bean of accountable) warnOfFalseQualifiers(registry, bean);
  checkNames(problems, elaborate.filter(isOffered));
  return checkGraph(problems, beans);
}
