import type { Annotation } from './annotation.js';
import { declareLegacyOn, declareOn, type MemberName } from './declarations.js';
import { isObject, type Class } from './types.js';

function isStandardContext(value: unknown): value is DecoratorContext {
  return typeof value === 'object' && value !== null && 'kind' in value && 'addInitializer' in value;
}

function isMemberName(value: unknown): value is MemberName {
  return typeof value === 'string' || typeof value === 'symbol';
}

/** Whether an annotation type was itself used as a decorator, as in `@Singleton` without parentheses. */
export function isDecoratorCall(args: readonly unknown[]): boolean {
  if (args.length < 2) return false;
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
  const element = member ?? declarations;
  if (typeof detail === 'number') {
    const parameters = [...element.parameters];
    parameters[detail] = [annotation, ...(parameters[detail] ?? [])];
    element.parameters = parameters;
  } else element.annotations = [annotation, ...element.annotations];
}

/** Records an annotation that was applied as a decorator of either kind. */
export function decorate(annotation: Annotation, target: unknown, context: unknown, detail: unknown): void {
  if (isStandardContext(context)) decorateStandard(annotation, target, context);
  else if (isObject(target)) decorateLegacy(annotation, target, context as MemberName | undefined, detail);
  else throw new TypeError(`@${annotation.type.name}() can only decorate a class, a member or a parameter.`);
}
