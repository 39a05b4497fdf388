import { isAnnotation, toAnnotation, type Annotation, type AnnotationLike } from './annotation.js';
import { requireClass } from './arguments.js';
import { Implements } from './built-in-annotations.js';
import { declareOn, noteImplementer, type Declarations, type MemberName } from './declarations.js';
import { appendOnce } from './repeats.js';
import { describeValue, nameOf, type Class } from './types.js';

/** Annotations by member name. */
export type MemberAnnotations = Readonly<Record<string | symbol, readonly AnnotationLike[]>>;

function checked(annotations: readonly AnnotationLike[], owner: Class, member?: MemberName): Annotation[] {
  if (Array.isArray(annotations) && annotations.every(isAnnotation)) return annotations.slice();
  const caller = `annotate(${nameOf(owner)})${member === undefined ? '' : `, for ${String(member)},`}`;
  if (Array.isArray(annotations)) return annotations.map((annotation) => toAnnotation(annotation, caller));
  throw new TypeError(`${caller} takes arrays of annotations, but got ${describeValue(annotations)}.`);
}

function appendToMembers(
  declarations: Declarations,
  members: MemberAnnotations,
  isStatic: boolean,
  owner: Class,
): void {
  for (const name of Reflect.ownKeys(members)) {
    if (String(name).startsWith('#')) {
      throw new TypeError(`annotate() cannot reach ${nameOf(owner)}.${String(name)}: only a decorator can.`);
    }
    const member = declarations.member(name, isStatic);
    member.annotations = appendOnce(member.annotations, checked(members[name] ?? [], owner, name));
  }
}

/** Annotates a class without decorators, and returns it. A second call adds what the first did not. */
export function annotate<C extends Class>(
  target: C,
  annotations: readonly AnnotationLike[],
  members?: MemberAnnotations,
  staticMembers?: MemberAnnotations,
): C {
  const declarations = declareOn(requireClass(target, 'annotate()'));
  declarations.unchecked = true;
  const added = checked(annotations, target);
  for (let index = 0; index < added.length; index++)
    if (added[index]!.type === Implements) noteImplementer(target, added[index]!);
  declarations.annotations = appendOnce(declarations.annotations, added);
  if (members) appendToMembers(declarations, members, false, target);
  if (staticMembers) appendToMembers(declarations, staticMembers, true, target);
  return target;
}
