import type { Annotation } from './annotation.js';
import { declareLegacyOn, declareOn, noteImplementer, type MemberName } from './declarations.js';
import { isObject, type Class } from './types.js';

function isStandardContext(value: unknown): value is DecoratorContext {
  return typeof value === 'object' && value !== null && 'kind' in value && 'addInitializer' in value;
}

/** The one argument of a decorator under the proposal of 2018, which Next.js compiles unless told otherwise. */
interface DraftDescriptor {
  readonly kind: 'class' | 'method' | 'field';
  readonly key?: MemberName;
  readonly placement?: 'static' | 'prototype' | 'own';
  readonly finisher?: (owner: Class) => void;
}

export function isDraftDescriptor(value: unknown): value is DraftDescriptor {
  return typeof value === 'object' && value !== null && Reflect.get(value, Symbol.toStringTag) === 'Descriptor';
}

function isMemberName(value: unknown): value is MemberName {
  return typeof value === 'string' || typeof value === 'symbol';
}

/** Whether an annotation type was itself used as a decorator, as in `@Singleton` without parentheses. */
export function isDecoratorCall(args: readonly unknown[]): boolean {
  if (args.length < 2) return isDraftDescriptor(args[0]);
  // A legacy decorator of a member or a parameter gets three arguments: the holder, a name, and a descriptor or position.
  const isLegacy = args.length === 3 && isObject(args[0]) && (isMemberName(args[1]) || typeof args[2] === 'number');
  return isLegacy || isStandardContext(args[1]);
}

// Decorators run from the bottom up, so each goes in front to keep the order of the source.
function decorateStandard(annotation: Annotation, target: unknown, context: DecoratorContext): void {
  if (!context.metadata) {
    throw new TypeError(
      `@${annotation.type.name} on ${String(context.name)} got no decorator metadata. Compile with TypeScript 5.2 or later, or a tool as recent.`,
    );
  }
  const declarations = declareOn(context.metadata);
  if (context.kind === 'class') {
    noteImplementer(target as Class, annotation);
    declarations.name = context.name;
    declarations.annotations = [annotation, ...declarations.annotations];
    return;
  }
  const member = declarations.member(context.name, context.static);
  member.annotations = [annotation, ...member.annotations];
  member.isMethod = context.kind === 'method';
  if (context.private) {
    member.privateAccess = context.access;
    member.privateMethod = target;
  }
}

function decorateLegacy(annotation: Annotation, target: object, name: MemberName | undefined, detail: unknown): void {
  const isStatic = typeof target === 'function';
  const declarations = declareLegacyOn((isStatic ? target : target.constructor) as Class);
  const member = name === undefined ? undefined : declarations.member(name, isStatic);
  // The prototype still has the method as written: the descriptor that decorators hand on is installed after the last.
  if (member && detail !== undefined) member.writtenMethod ??= Object.getOwnPropertyDescriptor(target, name!)?.value;
  if (!member && isStatic) noteImplementer(target as Class, annotation);
  const element = member ?? declarations;
  if (typeof detail === 'number') {
    const parameters = [...element.parameters];
    parameters[detail] = [annotation, ...(parameters[detail] ?? [])];
    element.parameters = parameters;
  } else element.annotations = [annotation, ...element.annotations];
}

// The class does not exist yet. Finishers get it later, in the order in which the decorators ran.
function decorateDraft(annotation: Annotation, descriptor: DraftDescriptor): DraftDescriptor {
  const { kind, key, placement } = descriptor;
  const finisher = (owner: Class): void => {
    const declarations = declareOn(owner);
    if (kind === 'class') {
      noteImplementer(owner, annotation);
      declarations.annotations = [annotation, ...declarations.annotations];
      return;
    }
    const member = declarations.member(key!, placement === 'static');
    member.annotations = [annotation, ...member.annotations];
    if (kind === 'field') member.isMethod = false;
  };
  return { ...descriptor, finisher };
}

/** Records an annotation that was applied as a decorator of any kind, and gives what the decorator must return. */
export function decorate(annotation: Annotation, target: unknown, context: unknown, detail: unknown): unknown {
  if (isStandardContext(context)) return decorateStandard(annotation, target, context);
  if (context === undefined && isDraftDescriptor(target)) return decorateDraft(annotation, target);
  if (isObject(target)) return decorateLegacy(annotation, target, context as MemberName | undefined, detail);
  throw new TypeError(`@${annotation.type.name}() can only decorate a class, a member or a parameter.`);
}
