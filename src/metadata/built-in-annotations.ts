import {
  toAnnotationType,
  type AnnotationDecorator,
  type AnnotationFactory,
  type AnnotationType,
} from './annotation.js';
import { defineAnnotationType, interceptorBinding, noValue, scope } from './annotation-types.js';
import { describeValue, type TypeRef } from './types.js';

/** An annotation type that is called with a list of types. */
export interface TypeListAnnotation extends AnnotationType<readonly TypeRef[]> {
  (...types: readonly TypeRef[]): AnnotationDecorator<readonly TypeRef[]>;
}

function marker(name: string, kind: 'plain' | 'qualifier' = 'plain'): AnnotationFactory {
  return defineAnnotationType(name, { kind }, noValue(name));
}

function scopeQualifier(name: string): AnnotationFactory<AnnotationType> {
  return defineAnnotationType(name, { kind: 'qualifier' }, ([value]) => toAnnotationType(value, `${name}()`));
}

function wrongValue(name: string, expected: string, value: unknown): never {
  const hint = typeof value === 'function' ? ` As a decorator it must be called, with parentheses.` : '';
  throw new TypeError(`${name}() needs ${expected}, but got ${describeValue(value)}.${hint}`);
}

export function requirePriority(value: unknown, caller: string): number {
  return typeof value === 'number' && Number.isFinite(value) ? value : wrongValue(caller, 'a finite number', value);
}

/** The default scope: a new instance for each injection point, destroyed with its owner. */
export const Dependent: AnnotationFactory = scope('Dependent', { inherited: true });
/** One instance for each container, injected directly. */
export const Singleton: AnnotationFactory = scope('Singleton', { inherited: true });
/** One instance for each container, behind a proxy that creates it on first use. */
export const ApplicationScoped: AnnotationFactory = scope('ApplicationScoped', { inherited: true, normal: true });
/** One instance for each request, behind a proxy. Needs Node. */
export const RequestScoped: AnnotationFactory = scope('RequestScoped', { inherited: true, normal: true });

/** The qualifier of beans and injection points that name no other. */
export const Default: AnnotationFactory = marker('Default', 'qualifier');
/** The qualifier that every bean and every event has. */
export const Any: AnnotationFactory = marker('Any', 'qualifier');
/** Names a bean; further names are aliases. The default is the name of the class or member. */
export const Named: AnnotationFactory<string | undefined> = defineAnnotationType(
  'Named',
  { kind: 'qualifier', repeatable: true },
  ([name]) => (name === undefined || typeof name === 'string' ? name : wrongValue('Named', 'a string', name)),
);

/** Adds types, usually tokens, to those that a class or producer answers to. Subclasses inherit them. */
export const Implements: TypeListAnnotation = defineAnnotationType(
  'Implements',
  { inherited: true, repeatable: true },
  (types) => types,
);
/** Cuts the types of a bean down to those listed, and `Object`. */
export const Typed: TypeListAnnotation = defineAnnotationType('Typed', {}, (types) => types);
/** Marks a bean that is off until `Priority` or `Bootstrap.alternatives` selects it, and then wins ties. */
export const Alternative: AnnotationFactory = marker('Alternative');
/** Selects an alternative (the largest wins), or orders interceptors, decorators and observers (the smallest first). */
export const Priority: AnnotationFactory<number> = defineAnnotationType('Priority', {}, ([value]) =>
  requirePriority(value, 'Priority'),
);
/** Replaces the parent class or the overridden producer, and takes over its name and qualifiers. */
export const Specializes: AnnotationFactory = marker('Specializes');
/** Keeps a class from being a bean. Subclasses don't inherit it. */
export const Vetoed: AnnotationFactory = marker('Vetoed');
/** Creates a singleton or application-scoped bean during boot. */
export const Eager: AnnotationFactory = marker('Eager');
/** On destruction, calls the object's `Symbol.asyncDispose`, else `Symbol.dispose`, else `close`. */
export const AutoClose: AnnotationFactory = marker('AutoClose');

/** Marks a method to call once injection is complete. It may be async. */
export const PostConstruct: AnnotationFactory = marker('PostConstruct');
/** Marks a method to call when the instance is destroyed. It may be async. */
export const PreDestroy: AnnotationFactory = marker('PreDestroy');
/** Says that a method returns a promise, where it is not declared `async` or another decorator has hidden that. */
export const Async: AnnotationFactory = marker('Async');
/** Marks a member of an event and one of its observer: the observer hears the event only if the two are equal. */
export const ObservesFilter: AnnotationFactory<string> = defineAnnotationType(
  'ObservesFilter',
  { repeatable: true },
  ([id]) => (typeof id === 'string' ? id : wrongValue('ObservesFilter', 'a string', id)),
);

/** Marks an interceptor class. It needs a binding, and `Priority` or `Bootstrap.interceptors` to enable it. */
export const Interceptor: AnnotationFactory = marker('Interceptor');
/** Marks a method that wraps method calls. It takes an `InvocationContext`. */
export const AroundInvoke: AnnotationFactory = marker('AroundInvoke');
/** Marks a method of an interceptor that wraps the target's constructor. */
export const AroundConstruct: AnnotationFactory = marker('AroundConstruct');
/** Marks a decorator class. It needs one `Delegate`, and `Priority` or `Bootstrap.decorators` to enable it. */
export const Decorator: AnnotationFactory = marker('Decorator');
/** Marks the injection point through which a decorator reaches the bean that it wraps. */
export const Delegate: AnnotationFactory = marker('Delegate');
/** Runs a method in the active request, or else in a new one that ends with the call. */
export const ActivateRequestContext: AnnotationFactory = interceptorBinding('ActivateRequestContext');

/** Qualifies the `ScopeEvent` fired just after a context of the given scope opens. */
export const Initialized: AnnotationFactory<AnnotationType> = scopeQualifier('Initialized');
/** Qualifies the `ScopeEvent` fired before a context ends, while its instances still live. */
export const BeforeDestroyed: AnnotationFactory<AnnotationType> = scopeQualifier('BeforeDestroyed');
/** Qualifies the `ScopeEvent` fired after a context has ended. */
export const Destroyed: AnnotationFactory<AnnotationType> = scopeQualifier('Destroyed');
