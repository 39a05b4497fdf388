import type { Bean, Deployment, InjectionPoint, ObserverMethod } from 'sinter/spi';
import { Names } from './names.js';
import type { BeanModel, DeploymentModel, InjectionPointModel, ObserverModel } from './types.js';

/** Those of the bean itself, and those of its observers' further parameters. */
export function injectionPointsByBean(deployment: Deployment): Map<Bean, Set<InjectionPoint>> {
  const points = new Map(deployment.beans.map((bean) => [bean, new Set(bean.injectionPoints)]));
  for (const { declaringBean, injectionPoints } of deployment.observers) {
    for (const point of injectionPoints) if (declaringBean) points.get(declaringBean)?.add(point);
  }
  return points;
}

/** An interceptor that has no class, and that no extension added, is the container's own. */
function kindOf({ kind, beanClass, source }: Bean): string {
  return kind === 'interceptor' && beanClass === Object && source === undefined ? 'built-in' : kind;
}

function faultOf({ kind, delegate }: InjectionPoint, matches: number): InjectionPointModel['fault'] {
  if (delegate || !['bean', 'optional', 'factory'].includes(kind)) return undefined;
  if (matches > 1) return 'ambiguous';
  return matches === 0 && kind !== 'optional' ? 'unsatisfied' : undefined;
}

/** A deployment as plain data. It holds names, and no instance or configuration value. */
export function describeDeployment(deployment: Deployment, names = new Names(deployment)): DeploymentModel {
  const points = injectionPointsByBean(deployment);
  // The class behind a producer that outlived it is not a bean, and nothing may point to it.
  const listed = (bean: Bean | undefined): string | undefined =>
    bean && points.has(bean) ? names.bean(bean) : undefined;

  const describePoint = (point: InjectionPoint): InjectionPointModel => {
    const resolved = point.delegate ? [] : deployment.resolve(point);
    return {
      site: String(point),
      kind: point.delegate ? 'delegate' : point.kind,
      type: names.type(point.type),
      qualifiers: point.qualifiers.map(names.qualifier),
      resolved: resolved.flatMap((bean) => listed(bean) ?? []),
      fault: faultOf(point, resolved.length),
    };
  };
  const describeBean = (bean: Bean): BeanModel => ({
    id: names.bean(bean),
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
    bean: listed(observer.declaringBean),
    types: observer.observedTypes.map(names.type),
    qualifiers: observer.qualifiers.map(names.qualifier),
    priority: observer.priority,
    async: observer.async,
    reception: observer.reception,
    provenance: deployment.provenance(observer),
  });

  return {
    problems: deployment.problems.map(({ code, message }) => ({ code, message })),
    warnings: deployment.warnings,
    beans: deployment.beans.map(describeBean),
    exclusions: deployment.exclusions.map(({ subject, reason }) => ({ subject, reason })),
    observers: deployment.observers.map(describeObserver).toSorted((a, b) => Number(a.async) - Number(b.async)),
    extensions: deployment.extensions.map(({ name, duration, changes }) => ({ name, duration, changes })),
    bootDuration: deployment.duration,
  };
}
