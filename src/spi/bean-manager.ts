import type { AnnotatedField, AnnotatedMember, AnnotatedMethod, AnnotatedType } from '../metadata/annotated.js';
import type { Annotation, AnnotationKind, AnnotationLike, AnnotationType } from '../metadata/annotation.js';
import type { Class, Type, TypeRef, ValueOf } from '../metadata/types.js';
import type { Bean, BeanAttributes, InjectionPoint, InjectionTarget, Producer } from './bean.js';
import type { ActiveContext } from './context.js';
import type { Deployment } from './deployment.js';
import type { Emitter } from './emitter.js';
import type { Handle, Instance } from './instance.js';
import type { Monitor } from './monitor.js';
import type { ObserverMethod } from './observer.js';

/** Decides when background work starts, as a p-limit limiter does. */
export type Scheduler = <T>(start: () => Promise<T>) => Promise<T>;

/**
 * The container as extensions see it. Queries about beans and observers work from `AfterBeanDiscovery` on, whatever
 * gives an instance from `AfterDeploymentValidation` on, and the rest from the start. A wiring fault in something that
 * is no bean is a `DeploymentError`. Until validation it is not thrown, but joins the report of the boot.
 */
export abstract class BeanManager {
  /** The enabled beans, in the order added. */
  abstract readonly beans: readonly Bean[];
  /** In the order of delivery. */
  abstract readonly observers: readonly ObserverMethod[];
  /** What `Bootstrap.property` was given. */
  abstract readonly properties: ReadonlyMap<string, unknown>;
  /** True under `validate()` and `inspect()`, which create no bean. */
  abstract readonly validating: boolean;
  /** What boot has found so far: problems, warnings, exclusions and provenance. */
  abstract readonly deployment: Deployment;
  /** The same as `Container.monitor`, but at hand from the first event. */
  abstract readonly monitor: Monitor;

  /** Every enabled match, before tie-breaking. The default qualifier is `Default`. */
  abstract getBeans(type: TypeRef, ...qualifiers: readonly AnnotationLike[]): readonly Bean[];
  /** The enabled beans with this name or alias, before tie-breaking. */
  abstract getBeansByName(name: string): readonly Bean[];
  /** Breaks the tie. Gives `undefined` for no beans, and throws `AmbiguousResolutionError` if none wins. */
  abstract resolve(beans: Iterable<Bean>): Bean | undefined;
  /** What injecting the bean would give. A dependent instance belongs to the caller. */
  abstract getReference<T = unknown>(bean: Bean): T;
  /** A handle on exactly this bean. A dependent one sees `point` as its `InjectionPoint`. */
  abstract handle<T = unknown>(bean: Bean, point?: InjectionPoint): Handle<T>;
  /** Lets observers of another container hear this one's events, but not those of starting, stopping and scopes. Returns the undo. */
  abstract attachObservers(observers: readonly ObserverMethod[]): () => void;
  /** The observers that would hear the event, synchronous or not, in the order of delivery. */
  abstract resolveObserverMethods(event: unknown, ...qualifiers: readonly AnnotationLike[]): readonly ObserverMethod[];
  /** The enabled interceptors for a target with these bindings, in call order. */
  abstract resolveInterceptors(...bindings: readonly AnnotationLike[]): readonly Bean[];
  /** The enabled decorators for a bean with these types and qualifiers, in call order. */
  abstract resolveDecorators(types: Type | readonly Type[], ...qualifiers: readonly AnnotationLike[]): readonly Bean[];
  /** An emitter for events of any type. The default qualifier is `Default`. */
  abstract emitter(...qualifiers: readonly AnnotationLike[]): Emitter<unknown>;
  /** An emitter for events of this type. The default qualifier is `Default`. */
  abstract emitter<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): Emitter<ValueOf<K>>;
  /** A lookup over every bean. Its dependent instances belong to the caller. */
  abstract createInstance(): Instance<unknown>;
  /** Reads a class as it was written, without any extension's changes. */
  abstract createAnnotatedType<T>(type: Class<T>): AnnotatedType<T>;
  /** A handle on a new instance of a class that need not be a bean, with its injection, interceptors and callbacks. */
  abstract unmanaged<T>(type: Class<T> | AnnotatedType<T>): Handle<T>;
  /** Fills the injected fields of an existing object and calls its initializers, but no callback. Returns the object. */
  abstract inject<T extends object>(object: T): T;
  /** The same, where an initializer or a dependency is asynchronous. */
  abstract injectAsync<T extends object>(object: T): Promise<T>;
  /** Intercepts the methods of an object that the container did not make, as if its class bore `bindings` too. Returns the object. */
  abstract intercept<T extends object>(object: T, ...bindings: readonly AnnotationLike[]): T;
  /** The steps of `unmanaged`, to take one at a time. */
  abstract createInjectionTarget<T>(type: Class<T> | AnnotatedType<T>): InjectionTarget<T>;
  /** Calls a method with its parameters injected, or reads a field. The default `declaringBean` is that of its class. */
  abstract createProducer<T = unknown>(member: AnnotatedMember, declaringBean?: Bean): Producer<T>;
  /** The point that the field would be, if it were injected. */
  abstract createInjectionPoint(field: AnnotatedField): InjectionPoint;
  /** The same for a parameter of a method, or of the constructor of a type. */
  abstract createInjectionPoint(owner: AnnotatedMethod | AnnotatedType, position: number): InjectionPoint;
  /** The attributes that a type would have as a bean, or a member as a producer. */
  abstract createBeanAttributes(element: AnnotatedType | AnnotatedMember): BeanAttributes;
  /** Checks that the point can be filled, as boot does. */
  abstract validate(point: Pick<InjectionPoint, 'type' | 'qualifiers'>): void;
  /** What the point would be filled with. */
  abstract getInjectableReference<T = unknown>(point: Pick<InjectionPoint, 'type' | 'qualifiers'>): T;
  /** What the annotation type is in this container, where an extension may have given it a meaning. */
  abstract kindOf(type: AnnotationType): AnnotationKind;
  /** Whether it is a scope whose beans are proxied. */
  abstract isNormalScope(type: AnnotationType): boolean;
  /** The annotations that a stereotype holds directly. */
  abstract getStereotypeDefinition(stereotype: AnnotationType): readonly Annotation[];
  /** The bindings that a binding carries directly. */
  abstract getInterceptorBindingDefinition(binding: AnnotationType): readonly Annotation[];
  /** Throws `ContextNotActiveError` unless the scope has an active context. */
  abstract getContext(scope: AnnotationType): ActiveContext;
  /** This container's instance of an extension class. */
  abstract getExtension<T>(type: Class<T>): T;
  /** The instance behind a proxy, or any other value unchanged. */
  abstract unwrap<T>(value: T): T;
  /** Sends an error that no caller can receive to `onError`. */
  abstract reportError(error: unknown): void;
  /**
   * Runs `work` as an async observer runs: off the caller's stack, in a request of its own, within the caller's keyed
   * contexts. `close()` waits for it, also while `schedule` holds it back. By default it starts straight away.
   */
  abstract runInBackground<T>(work: () => T | Promise<T>, schedule?: Scheduler): Promise<T>;
  /** Resolves once no asynchronous delivery or background work is left. */
  abstract idle(): Promise<void>;
}
