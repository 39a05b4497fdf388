import type { Problem } from 'sinter';
import type { Bean, Deployment, ExtensionSummary, InjectionPoint, ObserverMethod, Warning } from 'sinter/spi';
import { Names, typeName } from './names.js';
import type {
  BeanModel,
  DeploymentModel,
  InjectionPointModel,
  ObserverModel,
  OriginModel,
  ProblemModel,
} from './types.js';

/** Those of the bean itself, and those of its observers' further parameters. */
export function injectionPointsByBean(deployment: Deployment): Map<Bean, Set<InjectionPoint>> {
  const points = new Map(deployment.beans.map((bean) => [bean, new Set(bean.injectionPoints)]));
  for (const { declaringBean, injectionPoints } of deployment.observers) {
    for (const point of injectionPoints) if (declaringBean) points.get(declaringBean)?.add(point);
  }
  return points;
}

/** An interceptor that has no class, and that no extension added, is the container's own. */
export function kindOf({ kind, beanClass, source }: Bean): string {
  return kind === 'interceptor' && beanClass === Object && source === undefined ? 'built-in' : kind;
}

/** Problems or warnings, as the command and the page show them. */
export function describeFindings(
  deployment: Deployment,
  findings: readonly (Problem | Warning)[],
  names = new Names(deployment),
): ProblemModel[] {
  const own = new Set(deployment.beans);
  return findings.map((finding) => ({
    code: finding.code,
    message: finding.message,
    places: finding.places ?? [],
    beans: (deployment.beansOf?.(finding) ?? []).filter((bean) => own.has(bean)).map(names.bean),
  }));
}

/** A deployment as plain data. It holds names, and no instance or configuration value. */
export function describeDeployment(deployment: Deployment, names = new Names(deployment)): DeploymentModel {
  const points = injectionPointsByBean(deployment);
  // The class behind a producer that outlived it is not a bean, and nothing may point to it.
  const listed = (bean: Bean | undefined): string | undefined =>
    bean && points.has(bean) ? names.bean(bean) : undefined;
  const originOf = (subject: Bean | ObserverMethod | ExtensionSummary): OriginModel => ({
    place: deployment.placeOf?.(subject),
    module: deployment.moduleOf?.(subject),
  });

  const describePoint = (point: InjectionPoint): InjectionPointModel => {
    const resolved = point.delegate ? [] : deployment.resolve(point);
    const inherited = resolved.filter((bean) => !points.has(bean)).map(String);
    return {
      site: String(point),
      kind: point.delegate ? 'delegate' : point.kind,
      type: names.type(point.type),
      qualifiers: point.qualifiers.map(names.qualifier),
      resolved: resolved.flatMap((bean) => listed(bean) ?? []),
      inherited: inherited.length > 0 ? inherited : undefined,
      observers: point.kind === 'emitter' ? deployment.observersOf?.(point).map(names.observer) : undefined,
      fault: deployment.faultOf?.(point),
    };
  };
  const describeBean = (bean: Bean): BeanModel => ({
    id: names.bean(bean),
    ...originOf(bean),
    source: bean.kind === 'extension' ? typeName(bean.beanClass) : bean.source,
    kind: kindOf(bean),
    scope: bean.scope.name,
    types: bean.types.map(names.type),
    qualifiers: bean.qualifiers.map(names.qualifier),
    stereotypes: bean.stereotypes.map((stereotype) => `@${stereotype.name}`),
    name: bean.name,
    alternative: bean.alternative,
    priority: bean.priority,
    declaredBy: listed(bean.declaringBean),
    injectionPoints: [...points.get(bean)!].map(describePoint),
    interceptors: deployment.interceptorsOf(bean).map(names.bean),
    decorators: deployment.decoratorsOf(bean).map(names.bean),
    provenance: deployment.provenance(bean),
  });
  const describeObserver = (observer: ObserverMethod): ObserverModel => ({
    id: names.observer(observer),
    ...originOf(observer),
    bean: listed(observer.declaringBean),
    source: observer.source,
    types: observer.observedTypes.map(names.type),
    qualifiers: observer.qualifiers.map(names.qualifier),
    priority: observer.priority,
    async: observer.async,
    reception: observer.reception,
    provenance: deployment.provenance(observer),
  });

  return {
    problems: describeFindings(deployment, deployment.problems, names),
    warnings: describeFindings(deployment, deployment.warnings, names),
    beans: deployment.beans.map(describeBean),
    exclusions: deployment.exclusions.map((exclusion) => ({
      subject: exclusion.subject,
      reason: exclusion.reason,
      place: deployment.placeOf?.(exclusion),
    })),
    observers: deployment.observers.map(describeObserver).toSorted((a, b) => Number(a.async) - Number(b.async)),
    extensions: deployment.extensions.map((extension) => ({
      name: extension.name,
      ...originOf(extension),
      duration: extension.duration,
      changes: extension.changes,
    })),
    bootDuration: deployment.duration,
  };
}
