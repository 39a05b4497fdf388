// Takes metadata from an extension: the container's own, a spread copy of that, or an object written by hand.
import type { Annotated, AnnotatedMethod, AnnotatedType } from '../../metadata/annotated.js';
import { toAnnotation, type Annotation } from '../../metadata/annotation.js';
import { Async } from '../../metadata/built-in-annotations.js';
import { Member, Parameter } from '../../metadata/elements.js';
import { NONE } from '../../metadata/lists.js';
import { Inject } from '../../metadata/member-annotations.js';
import { applyDependencyList, spreadInjects, takesSubject } from '../../metadata/parameters.js';
import { readType } from '../../metadata/read-type.js';
import { TypeModel } from '../../metadata/type-model.js';
import { describeValue, isClass, lineageOf, nameOf, type Class } from '../../metadata/types.js';

function annotationsOf({ annotations = NONE }: Partial<Annotated>, caller: string): Annotation[] {
  return annotations.map((annotation) => toAnnotation(annotation, caller));
}

/** A dependency list among `annotations` describes the parameters, unless they were described by hand. */
function toParameters(
  given: readonly Annotated[],
  annotations: readonly Annotation[],
  caller: string,
  subjectPosition?: number,
): readonly Parameter[] {
  const parameters = given.map((parameter, position) => {
    const { reflectedType } = parameter as Partial<Parameter>;
    return new Parameter(spreadInjects(annotationsOf(parameter, caller)), position, reflectedType);
  });
  if (parameters.some((parameter, index) => parameter.has(Inject) && !(given[index] instanceof Parameter)))
    return parameters;
  return annotations.reduce<readonly Parameter[]>(
    (listed, annotation) => applyDependencyList(annotation, listed, subjectPosition),
    parameters,
  );
}

/** A parameter that bears `Observes` or `Disposes` gives its annotations to the method, as it does in source code. */
export function createMethod(
  annotations: readonly Annotation[],
  parameters: readonly Parameter[],
  shape: Member['shape'],
): Member {
  const subject = parameters.find((parameter) => parameter.annotations.some(takesSubject));
  if (!subject) return new Member(annotations, parameters, shape);
  const { position, reflectedType } = subject;
  const rest = parameters.with(position, new Parameter(NONE, position, reflectedType));
  const listed = applyDependencyList(subject.annotations.find(takesSubject)!, rest, position);
  return new Member([...annotations, ...subject.annotations], listed, { ...shape, subjectPosition: position });
}

export function requireMember(value: unknown, caller: string, owner?: Class): Member {
  if (value instanceof Member) return value;
  const given = (value ?? {}) as Partial<AnnotatedMethod & Member>;
  const { name, static: isStatic = false, declaringClass = owner } = given;
  if (name === undefined || !isClass(declaringClass))
    throw new TypeError(`${caller} needs a field or a method of an AnnotatedType, but got ${describeValue(value)}.`);
  const { fields, methods } = readType(declaringClass);
  const written = [...fields, ...methods].find((known) => known.name === name && known.static === isStatic);
  if (!written && String(name).startsWith('#'))
    throw new TypeError(`${nameOf(declaringClass)}.${String(name)} is private, and only a decorator can reach it.`);
  const annotations = annotationsOf(given, caller);
  if (!written?.isMethod)
    return new Member(spreadInjects(annotations), NONE, written?.shape ?? { name, static: isStatic, declaringClass });

  if (given.async && !annotations.some(({ type }) => type === Async)) annotations.push(Async());
  const { shape } = written;
  const lists = given.shape
    ? annotations.filter((annotation) => !written.annotations.includes(annotation))
    : annotations;
  const parameters = toParameters(given.parameters ?? written.parameters, lists, caller, shape.subjectPosition);
  return createMethod(annotations, parameters, shape);
}

/** Those that bear an annotation, base class first. */
export function annotatedMembers(type: Class, members: readonly Member[]): Member[] {
  const lineage = lineageOf(type);
  return members
    .filter((member) => [member, ...member.parameters].some(({ annotations }) => annotations.length > 0))
    .sort((a, b) => lineage.indexOf(a.declaringClass) - lineage.indexOf(b.declaringClass));
}

export function requireTypeModel(value: unknown, caller: string): TypeModel {
  if (value instanceof TypeModel) return value as TypeModel;
  const given = (value ?? {}) as Partial<AnnotatedType & TypeModel>;
  const { class: type, id, signature, members = NONE } = given;
  if (!isClass(type) || !Array.isArray(given.annotations)) {
    throw new TypeError(
      `${caller} needs an AnnotatedType, as from manager.createAnnotatedType(), but got ${describeValue(value)}.`,
    );
  }
  const membersOf = (list: 'fields' | 'methods'): Member[] | undefined =>
    given[list]?.map((entry) => {
      const member = requireMember(entry, caller, type);
      if (member.isMethod === (list === 'methods')) return member;
      throw new TypeError(`${caller} got ${member.describe()} among the ${list}, but the class says otherwise.`);
    });
  const methods = membersOf('methods');
  const fields = membersOf('fields') ?? members.filter(({ isMethod }) => !isMethod);
  const all = [...fields, ...(methods ?? members.filter(({ isMethod }) => isMethod))];

  const annotations = annotationsOf(given, caller);
  const written = readType(type);
  const lists = signature ? annotations.filter((annotation) => !written.annotations.includes(annotation)) : annotations;
  const parameters = given.parameters ?? (signature ? written.with({ signature }) : written).parameters;
  const described = toParameters(parameters, lists, caller);
  return new TypeModel(type, id, annotations, described, annotatedMembers(type, all), methods ?? given.listedMethods);
}

/** A class is read as it was written. */
export function requireClassOrType(value: unknown, caller: string): TypeModel {
  if (isClass(value)) return readType(value);
  if (typeof value === 'object' && value && 'class' in value) return requireTypeModel(value, caller);
  throw new TypeError(`${caller} needs a class or an AnnotatedType, but got ${describeValue(value)}.`);
}

export function requireElement(value: unknown, caller: string): TypeModel | Member {
  return typeof value === 'object' && value && 'name' in value
    ? requireMember(value, caller)
    : requireClassOrType(value, caller);
}
