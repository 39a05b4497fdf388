import type { Annotated } from '../metadata/annotated.js';
import type { Annotation, AnnotationType } from '../metadata/annotation.js';
import type { MemberName } from '../metadata/declarations.js';
import type { DependencyKind, Injectable } from '../metadata/dependency.js';
import type { Class, Type } from '../metadata/types.js';

/** What resolution knows about a bean. */
export interface BeanAttributes {
  /** What it can be looked up by. These include `Object`. */
  readonly types: readonly Type[];
  /** These include `Any`, and `Default` unless it declares a qualifier other than `Named`. */
  readonly qualifiers: readonly Annotation[];
  /** The default is `Dependent`. */
  readonly scope: AnnotationType;
  /** The first `Named`, or the default name that a stereotype asks for. */
  readonly name: string | undefined;
  /** Those that it bears, and those that they hold. */
  readonly stereotypes: readonly AnnotationType[];
  /** Whether it takes part only once it is selected, and then beats the others. */
  readonly alternative: boolean;
  /** Its own, or else its stereotypes'. A producer without one has that of its class. */
  readonly priority: number | undefined;
}

/** Where a bean comes from. `'value'` and `'factory'` are those of `Bootstrap.value` and `Bootstrap.factory`. */
export type BeanKind =
  'class' | 'producer' | 'synthetic' | 'value' | 'factory' | 'built-in' | 'extension' | 'interceptor' | 'decorator';

/**
 * A source of instances. Its own `annotations` are those of its class or member, those that its stereotypes hold, and
 * those that a configurator added. `toString()` gives the name that messages use.
 */
export interface Bean extends BeanAttributes, Annotated {
  /** Where it comes from. */
  readonly kind: BeanKind;
  /** The class, or a producer's declaring class. `Object` where there is neither. */
  readonly beanClass: Class;
  /** The `AnnotatedType` of a class, or the member of a producer. */
  readonly annotated: Annotated | undefined;
  /** Those of its disposer too, and the arguments that its invokers look up. */
  readonly injectionPoints: readonly InjectionPoint[];
  /** The bean that a producer is declared on. */
  readonly declaringBean: Bean | undefined;
  /** Set on a bean of `Bootstrap.alias`: the point that asks for its target. */
  readonly aliasOf?: InjectionPoint;
  /** The type that it was declared with: the class, the produced type, or the first type of a synthetic bean. */
  readonly declaredType: Type;
  /** Whether it is created asynchronously. What it inherits from its dependencies shows after validation. */
  readonly async: boolean;
  /** The name of the extension that added it. */
  readonly source: string | undefined;
  /** The name that messages use. */
  toString(): string;
}

/** A place that a value is injected into. A dependent bean can inject this to learn where it is going. */
export abstract class InjectionPoint {
  /** The required type: `Plugin` for `all(Plugin)` or `Instance.of(Plugin)`. */
  abstract readonly type: Type;
  /** The default is `Default`, or `Any` for `all()`. */
  abstract readonly qualifiers: readonly Annotation[];
  /** How it is filled: with one bean, a list, a lookup and so on. */
  abstract readonly kind: DependencyKind;
  /** `undefined` for a lookup that started at the container. */
  abstract readonly bean: Bean | undefined;
  /** The name of the field or method, or `'constructor'`. */
  abstract readonly member: MemberName | undefined;
  /** The field or parameter. */
  abstract readonly annotated: Annotated | undefined;
  /** Whether it is the delegate of a decorator. */
  abstract readonly delegate: boolean;
  /** The place as messages name it, such as `Checkout, constructor parameter 2`. */
  abstract toString(): string;
}

/**
 * The steps in the life of an instance of a class. Each but `produce` may return a promise. One of the container's
 * also works by itself, from `AfterDeploymentValidation` on.
 */
export interface InjectionTarget<T = unknown> {
  /** Set on those that the container makes. */
  readonly injectionPoints?: readonly InjectionPoint[];
  /** Calls the constructor. */
  produce(): T;
  /** Fills the fields and calls the initializers. The instance may come from anywhere. */
  inject(instance: T): unknown;
  /** Runs the `PostConstruct` callbacks. */
  postConstruct(instance: T): unknown;
  /** Used by itself, it also destroys the dependents that `produce` and `inject` made. */
  preDestroy(instance: T): unknown;
}

/** How a producer makes and disposes of its product. One of the container's also works by itself, as a target does. */
export interface Producer<T = unknown> {
  /** Set on those that the container makes. */
  readonly injectionPoints?: readonly InjectionPoint[];
  /** Calls the method with its parameters injected, or reads the field. */
  produce(): T | Promise<T>;
  /** Calls the disposer. Used by itself, it also destroys the dependents that `produce` made. */
  dispose(instance: T): unknown;
}

/** What an invoker finds by itself, so that its caller does not pass it. */
export interface InvokerOptions {
  /** Whether it looks up the instance of the bean. The default is false. */
  readonly lookUpInstance?: boolean;
  /**
   * The arguments that it looks up, by position, as in `{ 1: Clock }`. `true` takes the type and the qualifiers that the
   * parameter declares. What the caller passes fills the other positions in order.
   */
  readonly lookUpArguments?: { readonly [position: number]: Injectable | true };
}
