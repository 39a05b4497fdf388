import type { Annotation } from './annotation.js';
import { AroundConstruct, AroundInvoke, Implements, PostConstruct, PreDestroy } from './built-in-annotations.js';
import { declarationsOf, reflect, type Declarations, type MemberDeclaration } from './declarations.js';
import type { Injectable } from './dependency.js';
import { Member, type Callable, type Parameter } from './elements.js';
import { NONE } from './lists.js';
import { Disposes, Inject, Produces } from './member-annotations.js';
import { findInstalledGetter, findMethod, findStaticMethod } from './methods.js';
import { applyDependencyList, createParameters, spreadInjects, takesSubject } from './parameters.js';
import { TypeModel, type Signature } from './type-model.js';
import { nameOf, parentOf, writtenNames, type Class } from './types.js';
import { originalOf, writtenClassOf } from './wrappers.js';

function isForMethods(annotation: Annotation): boolean {
  return (
    takesSubject(annotation) ||
    [PostConstruct, PreDestroy, AroundInvoke, AroundConstruct].some((type) => type === annotation.type)
  );
}

function readMethod(holder: object, declaration: MemberDeclaration): Callable | undefined {
  const { name, isMethod, privateMethod, writtenMethod, annotations } = declaration;
  if (isMethod === false) return undefined;
  const method =
    (privateMethod as Callable | undefined) ?? (declaration.static ? findStaticMethod : findMethod)(holder, name);
  const getter = method ? undefined : findInstalledGetter(holder, name);
  if (!getter) return method;
  // An autobind decorator that `findMethod` could not see through.
  if (typeof writtenMethod === 'function') return writtenMethod as Callable;
  return isMethod || annotations.some(isForMethods) ? getter : undefined;
}

function isSubject(annotations: readonly Annotation[] | undefined): boolean {
  return annotations?.some(takesSubject) ?? false;
}

function readMember(owner: Class, declaration: MemberDeclaration, legacy: boolean): Member {
  const { name, privateAccess, static: isStatic } = declaration;
  const holder = (isStatic ? owner : Reflect.get(owner, 'prototype')) as object;
  const method = readMethod(holder, declaration);
  const reflectedType = legacy ? reflect(method ? 'returntype' : 'type', holder, name) : undefined;
  const subjectPosition = Math.max(0, declaration.parameters.findIndex(isSubject));
  const shape = {
    name,
    static: isStatic,
    declaringClass: owner,
    method,
    privateAccess,
    reflectedType,
    subjectPosition,
  };
  if (!method) return new Member(spreadInjects(declaration.annotations), NONE, shape);

  // `on(@Observes() @Paid() order)` reads as if the method bore the annotations, as it does in the other two styles.
  const annotations = declaration.annotations.slice();
  const annotated = [];
  for (const own of declaration.parameters) {
    if (isSubject(own)) annotations.push(...own!);
    annotated.push(isSubject(own) ? undefined : own);
  }
  const reflected = legacy ? (reflect('paramtypes', holder, name) as unknown[] | undefined) : undefined;

  let parameters = createParameters(method.length, annotated, reflected);
  for (const annotation of annotations) parameters = applyDependencyList(annotation, parameters, subjectPosition);
  return new Member(annotations, parameters, shape);
}

function readMembers(owner: Class, { members, legacy }: Declarations): Member[] {
  return members.map((member) => readMember(owner, member, legacy));
}

function isInheritedBy(heir: Class, own: readonly Member[], member: Member): boolean {
  if (member.static || member.has(Produces) || member.has(Disposes)) return false;
  if (member.shape.privateAccess) return true;
  if (member.isMethod && Object.hasOwn(heir.prototype as object, member.name)) return false;
  return !own.some((redeclared) => redeclared.name === member.name && !redeclared.static);
}

function inheritMembers(heir: Class, own: readonly Member[], parent: TypeModel): Member[] {
  return [...parent.members.filter((member) => isInheritedBy(heir, own, member)), ...own];
}

function hides(near: Annotation, far: Annotation): boolean {
  return near.type === far.type || (near.type.kind === 'scope' && far.type.kind === 'scope');
}

function inheritAnnotations(own: readonly Annotation[], parent: TypeModel): Annotation[] {
  const inherited = parent.annotations.filter(
    (far) => far.type.traits.inherited && (far.type === Implements || !own.some((near) => hides(near, far))),
  );
  return [...own, ...inherited];
}

function isInject(annotation: Annotation): annotation is Annotation<readonly Injectable[]> {
  return annotation.type === Inject;
}

function readSignature(type: Class, own: Declarations | undefined, parent: TypeModel | undefined): Signature {
  const inject = own?.annotations.findLast(isInject);
  const isWhole = inject && !own!.legacy && inject.value.length >= Reflect.get(type, 'length');
  return isWhole ? inject : readParameters(type, own, inject, parent);
}

function readParameters(
  type: Class,
  own: Declarations | undefined,
  inject: Annotation | undefined,
  parent: TypeModel | undefined,
): readonly Parameter[] {
  const mayBeReflected = own?.legacy || (type.length > 0 && !inject);
  const reflected = mayBeReflected ? (reflect('paramtypes', type) as unknown[] | undefined) : undefined;
  const parameters = createParameters(type.length, own?.parameters, reflected);
  if (inject) {
    const listed = applyDependencyList(inject, parameters);
    // Without a compiler to vouch that the rest are optional, a short list is taken for a mistake.
    return own?.unchecked && listed.length < parameters.length
      ? [...listed, ...parameters.slice(listed.length)]
      : listed;
  }
  if (parameters.length > 0 || reflected || !parent) return parameters;
  // The parameters of a base class that nothing describes, such as those of EventEmitter, are the subclass's business.
  const described = parent.parameters.some(({ annotations, reflectedType }) => annotations.length > 0 || reflectedType);
  return described ? parent.parameters : NONE;
}

/** A wrapper has all that its original has, and what was written above the decorator that made it. */
function readWrapper<T>(
  type: Class<T>,
  id: string | undefined,
  own: Declarations | undefined,
  original: TypeModel,
): TypeModel<T> {
  writtenNames.set(type, nameOf(original.class));
  const above = own?.annotations ?? NONE;
  const below = original.annotations.filter(
    (far) => far.type.traits.repeatable || !above.some((near) => hides(near, far)),
  );
  const added = own ? readMembers(type, own) : NONE;
  const kept = original.members
    .filter((member) => !added.some(({ name, static: isStatic }) => name === member.name && isStatic === member.static))
    .map((member) =>
      member.static || member.declaringClass !== original.class
        ? member
        : new Member(member.annotations, member.parameters, { ...member.shape, declaringClass: type }),
    );
  const inject = above.findLast(isInject);
  const signature = inject ? applyDependencyList(inject, original.parameters) : original.parameters;
  return new TypeModel(type, id, [...above, ...below], signature, [...kept, ...added]);
}

/** Reads a class and its ancestors, however they were annotated. */
export function readType<T>(type: Class<T>, id?: string): TypeModel<T> {
  return readClass(type, id, false);
}

function readClass<T>(type: Class<T>, id: string | undefined, asParent: boolean): TypeModel<T> {
  const own = declarationsOf(type);
  const parentClass = parentOf(type);
  const original = originalOf(type, parentClass ?? null);
  // Among the ancestors, a nameless subclass is most likely a mixin, whose overrides count like any other.
  if (original && (!asParent || original.prototype === type.prototype))
    return readWrapper(type, id, own, readType(original));
  if (own?.name && writtenClassOf(type, own.name)) writtenNames.set(type, own.name);
  // A copy, since extensions see it and the declarations serve every container.
  const annotations = own?.annotations.slice() ?? NONE;
  const members = own?.members.length ? readMembers(type, own) : NONE;
  const parent = parentClass && readClass(parentClass, undefined, true);
  const signature = readSignature(type, own, parent);
  return parent
    ? new TypeModel(type, id, inheritAnnotations(annotations, parent), signature, inheritMembers(type, members, parent))
    : new TypeModel(type, id, annotations, signature, members);
}
