import { isAnnotation, isAnnotationType, type Annotation } from '../metadata/annotation.js';
import { Dependency, type Injectable } from '../metadata/dependency.js';
import { Element, type Member, type Parameter } from '../metadata/elements.js';
import { NONE } from '../metadata/lists.js';
import { Inject } from '../metadata/member-annotations.js';
import { spreadDependency } from '../metadata/parameters.js';
import { CIRCULAR_IMPORT_FIX, dereference, describeValue, isObject, isType, type Type } from '../metadata/types.js';
import { messageOf } from '../errors/failures.js';
import type { BeanDefinition } from './bean-definition.js';
import { describeSite, Point, type PointRole, type Site } from './point.js';
import { isUnnamed, withDefaultName } from './qualifiers.js';

/** What the compiler emits for interfaces, unions, arrays, functions and async results. */
const ERASED: readonly unknown[] = [undefined, Object, Promise, Function, Array];

function fixFor(reference: unknown): string {
  if (reference === undefined) return CIRCULAR_IMPORT_FIX;
  if (isAnnotation(reference) || isAnnotationType(reference))
    return 'a qualifier goes with its type, as in dep(Type, Fast())';
  if (isObject(reference) && 'of' in reference)
    return 'call it with a type: Instance.of(Type), Emitter.of(Type) or Factory.of(Class)';
  return 'name a class, or a token() that stands for the interface';
}

/** Resolves a type that was written, or records why it can't be. */
export function readTypeRef(reference: unknown, bean: BeanDefinition, place: () => string): Type | undefined {
  let found: string;
  try {
    const type = dereference(reference);
    if (isType(type)) return type;
    found = reference === type ? describeValue(type) : `a forward() that gives ${describeValue(type)}`;
  } catch (error) {
    found = `a forward() that throws (${messageOf(error)})`;
  }
  const fix = fixFor(reference);
  bean.addProblem('UNKNOWN_TYPE', `${place()} names ${found} where a type belongs`, { fix });
  return undefined;
}

/** Accepts a type from reflect-metadata, or records that it was erased. */
export function readReflectedType(type: unknown, bean: BeanDefinition, place: string, fix: string): Type | undefined {
  if (isType(type) && !ERASED.includes(type)) return type;
  bean.addProblem('UNKNOWN_TYPE', `the type of ${place} is not known at run time`, {
    because: isType(type)
      ? `the compiler erased it to ${type.name}`
      : 'no annotation names it, and there is no emitted metadata for it (or a circular import left that undefined)',
    fix,
  });
  return undefined;
}

function readQualifiers(site: Site, bean: BeanDefinition, element: Element): readonly Annotation[] {
  if (element.annotations.length === 1 && element.has(Inject)) return NONE;
  const qualifiers = bean.vocabulary.ofKind('qualifier', element.annotations);
  if (!qualifiers.some(isUnnamed)) return qualifiers;
  if (site.position === undefined) return withDefaultName(qualifiers, String(site.member).replace(/^#/, ''));
  bean.addProblem('INVALID_INJECTION', `${describeSite(site)} has @Named without a value`, {
    fix: "a parameter has no name at run time: write Named('theName')",
  });
  return qualifiers;
}

function readPoint(site: Site, bean: BeanDefinition, element: Element, reflectedType: unknown): Point {
  const listed = element.get(Inject)?.value ?? NONE;
  if (listed.length > 1) {
    bean.addProblem('INVALID_INJECTION', `${describeSite(site)} takes one value, but @Inject lists ${listed.length}`, {
      fix: 'list one dependency, and give qualifiers as dep(Type, Qualifier())',
    });
  }
  const dependency = listed[0] instanceof Dependency ? listed[0] : undefined;
  const type =
    listed.length > 0
      ? readTypeRef(dependency ? dependency.type : listed[0], bean, () => describeSite(site))
      : readReflectedType(
          reflectedType,
          bean,
          describeSite(site),
          site.role === 'invoker'
            ? 'name it in "lookUpArguments", in place of true'
            : 'name it in @Inject(...), or in the "inject" option',
        );
  const qualifiers = readQualifiers(site, bean, element);
  // A broken point has been reported, and asks for nothing so that it is not reported again.
  if (!type || qualifiers.some(isUnnamed)) return new Point(site, 'instance', Object, NONE);
  return new Point(site, dependency?.kind ?? 'bean', type, qualifiers, dependency?.assistedCount);
}

export function readFieldPoint(bean: BeanDefinition, field: Member): Point {
  const site: Site = { role: 'creation', bean, member: field.name, annotated: field };
  return readPoint(site, bean, field, field.shape.reflectedType);
}

export function readParameterPoints(
  bean: BeanDefinition,
  role: PointRole,
  member: Site['member'],
  parameters: readonly Parameter[],
): Point[] {
  return parameters.map((annotated) => {
    const site: Site = { role, bean, member, annotated, position: annotated.position };
    return readPoint(site, bean, annotated, annotated.reflectedType);
  });
}

/** The points of a function's dependency list. */
export function readListPoints(bean: BeanDefinition, dependencies: readonly Injectable[]): Point[] {
  return dependencies.map((dependency, position) => {
    const annotated = new Element(spreadDependency(dependency));
    return readPoint({ role: 'creation', bean, annotated, position }, bean, annotated, undefined);
  });
}
