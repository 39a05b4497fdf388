import type { Annotation } from './annotation.js';
import { Dependency, type Injectable } from './dependency.js';
import { Parameter } from './elements.js';
import { NONE } from './lists.js';
import { Disposes, Inject, Observes, ObservesAsync, Produces, type MemberRole } from './member-annotations.js';

/** Whether the annotation gives its method a parameter that is not injected: the event, or the disposed value. */
export function takesSubject({ type }: Annotation): boolean {
  return type === Observes || type === ObservesAsync || type === Disposes;
}

/** Unlike `Inject(dependency)` it is no decorator, which makes it a fraction of the size. */
function injecting(dependency: Injectable): Annotation {
  return { type: Inject, value: [dependency] };
}

/** Spreads `dep(Type, Fast())` into `Inject(Type), Fast()`, so that every style of writing gives the same metadata. */
export function spreadDependency(dependency: Injectable): Annotation[] {
  if (!(dependency instanceof Dependency) || dependency.annotations.length === 0) return [injecting(dependency)];
  const { kind, type, annotations } = dependency;
  return [injecting(kind === 'bean' ? type : new Dependency(kind, type, NONE)), ...annotations];
}

/** The same for an annotation of a field or a parameter. */
export function spreadInject(annotation: Annotation): Annotation[] {
  const list = annotation.type === Inject ? (annotation.value as readonly Injectable[]) : NONE;
  return list.length === 1 ? spreadDependency(list[0]!) : [annotation];
}

/** A loop, since `flatMap` takes several times as long. */
export function spreadInjects(annotations: readonly Annotation[]): Annotation[] {
  const spread: Annotation[] = [];
  for (const annotation of annotations) spread.push(...spreadInject(annotation));
  return spread;
}

function dependencyList({ type, value }: Annotation): readonly Injectable[] | undefined {
  if (type === Inject)
    return (value as readonly Injectable[]).length > 0 ? (value as readonly Injectable[]) : undefined;
  const hasList = type === Produces || type === Observes || type === ObservesAsync || type === Disposes;
  return hasList ? (value as MemberRole).inject : undefined;
}

/**
 * Hands the dependency list of a class or method annotation to the parameters. The list decides how many there are,
 * because an optional parameter looks like any other at run time.
 */
export function applyDependencyList(
  annotation: Annotation,
  parameters: readonly Parameter[],
  subjectPosition = 0,
): readonly Parameter[] {
  const list = dependencyList(annotation);
  if (!list) return parameters;
  const entries = list.map(spreadDependency);
  if (takesSubject(annotation)) entries.splice(subjectPosition, 0, []);
  const listed = entries.map((entry, position) => {
    const known = parameters[position];
    const kept = known?.annotations.filter(({ type }) => type !== Inject) ?? NONE;
    return new Parameter(kept.length > 0 ? [...entry, ...kept] : entry, position, known?.reflectedType);
  });
  const lastAnnotated = parameters.findLastIndex((parameter) => parameter.annotations.length > 0);
  return lastAnnotated < listed.length ? listed : [...listed, ...parameters.slice(listed.length, lastAnnotated + 1)];
}

export function createParameters(
  declaredCount: number,
  annotated: readonly (readonly Annotation[] | undefined)[] = NONE,
  reflected: readonly unknown[] = NONE,
): readonly Parameter[] {
  const parameters: Parameter[] = [];
  const length = Math.max(declaredCount, annotated.length, reflected.length);
  for (let position = 0; position < length; position++) {
    const own = annotated[position];
    parameters.push(new Parameter(own ? spreadInjects(own) : NONE, position, reflected[position]));
  }
  return parameters;
}
