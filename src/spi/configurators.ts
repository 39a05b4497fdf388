import type {
  AnnotatedField,
  AnnotatedMethod,
  AnnotatedParameter,
  AnnotatedType,
  Annotated,
} from '../metadata/annotated.js';
import type { Annotation, AnnotationLike, AnnotationType } from '../metadata/annotation.js';
import type { MemberName } from '../metadata/declarations.js';
import type { Injectable, InjectedAll } from '../metadata/dependency.js';
import type { Reception } from '../metadata/member-annotations.js';
import type { Class, TypeRef, ValueOf } from '../metadata/types.js';
import type { BeanAttributes } from './bean.js';
import type { Instance } from './instance.js';
import type { InvocationContext } from './invocation-context.js';
import type { EventMetadata, ObserverMethod } from './observer.js';

/** Changes the annotations of one element. Like every configurator, it takes effect when the observer returns. */
export interface ElementConfigurator<E extends Annotated> {
  /** The element before any change. */
  readonly annotated: E;
  /** Adds annotations. One that is not repeatable takes the place of its like. */
  add(...annotations: readonly AnnotationLike[]): this;
  /** Removes every annotation of a type, those equal to an annotation, or those that pass a test. */
  remove(which: AnnotationType | Annotation | ((annotation: Annotation) => boolean)): this;
  /** Clears this element, but not its members or parameters. */
  removeAll(): this;
}

/** Changes a parameter. `add(Inject(Type))` replaces what it injects. */
export type ParameterConfigurator = ElementConfigurator<AnnotatedParameter>;

/** Changes a field. `add(Inject(Type))` replaces what it injects. */
export type FieldConfigurator = ElementConfigurator<AnnotatedField>;

/** Changes a method. */
export interface MethodConfigurator extends ElementConfigurator<AnnotatedMethod> {
  /** One for each parameter, in order. */
  parameters(): readonly ParameterConfigurator[];
}

/** Changes a class, for this container only. Filters test the metadata as it was before any change. */
export interface AnnotatedTypeConfigurator<T = unknown> extends ElementConfigurator<AnnotatedType<T>> {
  /** The constructor's. */
  parameters(): readonly ParameterConfigurator[];
  /** One for each annotated field. */
  fields(): readonly FieldConfigurator[];
  /** One for each method. */
  methods(): readonly MethodConfigurator[];
  /** Those of `fields()` that pass the test. */
  filterFields(test: (field: AnnotatedField) => boolean): readonly FieldConfigurator[];
  /** Those of `methods()` that pass the test. */
  filterMethods(test: (method: AnnotatedMethod) => boolean): readonly MethodConfigurator[];
  /** Accepts any name that is not a method, since JavaScript cannot list fields that have no annotation. */
  field(name: MemberName): FieldConfigurator;
  /** Throws a `TypeError` if the class has no such method. */
  method(name: MemberName): MethodConfigurator;
}

/** Changes what resolution knows about a bean. The `add` methods extend a set, and the plural ones replace it. */
export interface BeanAttributesConfigurator {
  /** Adds the type, without its supertypes. */
  addType(type: TypeRef): this;
  /** Adds the type and its supertypes. */
  addTypeClosure(type: TypeRef): this;
  /** `Object` always stays. */
  types(...types: readonly TypeRef[]): this;
  /** Adds a qualifier. */
  addQualifier(qualifier: AnnotationLike): this;
  /** `Any` always stays. */
  qualifiers(...qualifiers: readonly AnnotationLike[]): this;
  /** Adds a stereotype. */
  addStereotype(stereotype: AnnotationType | Annotation): this;
  /** Replaces the stereotypes. */
  stereotypes(...stereotypes: readonly (AnnotationType | Annotation)[]): this;
  /** Replaces the scope. */
  scope(scope: AnnotationType | Annotation): this;
  /** Also adds the qualifier `Named(name)`. */
  name(name: string | undefined): this;
  /** The default argument is true. */
  alternative(flag?: boolean): this;
  /** Selects an alternative, and orders `all()`. The largest comes first. */
  priority(priority: number): this;
}

/** Describes a synthetic bean. By default it is dependent, with the type `Object` and the qualifier `Default`. */
export interface BeanConfigurator<T = unknown> extends BeanAttributesConfigurator {
  /** Takes attributes, injection, creation and destruction from a class. Later calls override them. An interceptor or a decorator stays one. */
  read<U>(type: AnnotatedType<U>): BeanConfigurator<U>;
  /** Takes every attribute, as from `BeanManager.createBeanAttributes`. */
  read(attributes: BeanAttributes): this;
  /** Names the class in messages, and in the lists that select alternatives, interceptors and decorators. It adds no bean type. */
  beanClass(type: Class): this;
  /** Creates it during boot. */
  eager(): this;
  /** Adds annotations, as if they stood on a class. */
  add(...annotations: readonly AnnotationLike[]): this;
  /** Dependents fetched through `lookup` live as long as the product. */
  produceWith<U>(produce: (lookup: Instance<unknown>) => U): BeanConfigurator<Awaited<U>>;
  /** The dependencies are validated at boot. */
  produceWith<const L extends readonly Injectable[], U>(
    dependencies: L,
    produce: (...args: InjectedAll<L>) => U,
  ): BeanConfigurator<Awaited<U>>;
  /** Dependents fetched through `lookup` are destroyed when `dispose` returns. */
  disposeWith<U = T>(dispose: (instance: U, lookup: Instance<unknown>) => unknown): this;
}

/** Changes what an injection point asks for. */
export interface InjectionPointConfigurator {
  /** Replaces the required type. */
  type(type: TypeRef): this;
  /** Replaces `Default`, if that is the only qualifier so far. */
  addQualifier(qualifier: AnnotationLike): this;
  /** Replaces the required qualifiers. */
  qualifiers(...qualifiers: readonly AnnotationLike[]): this;
  /** Makes it the delegate of its decorator. The default argument is true. */
  delegate(flag?: boolean): this;
}

/** Replaces either half of a producer. */
export interface ProducerConfigurator<T = unknown> {
  /** Replaces the making. Dependents fetched through `lookup` live as long as the product. */
  produceWith<U>(produce: (lookup: Instance<unknown>) => U): ProducerConfigurator<Awaited<U>>;
  /** The same with dependencies, which are validated at boot. */
  produceWith<const L extends readonly Injectable[], U>(
    dependencies: L,
    produce: (...args: InjectedAll<L>) => U,
  ): ProducerConfigurator<Awaited<U>>;
  /** Replaces the disposer. Dependents fetched through `lookup` are destroyed when `dispose` returns. */
  disposeWith<U = T>(dispose: (instance: U, lookup: Instance<unknown>) => unknown): this;
}

/** Describes an observer. A new one is synchronous, with priority 2500, reception `'always'` and no qualifiers. */
export interface ObserverConfigurator<T = unknown> {
  /** Takes everything from another observer, its way of being notified too. */
  read<U>(observer: ObserverMethod<U>): ObserverConfigurator<U>;
  /** Takes what the annotations of an observer method say. `notifyWith` still has to make the call. */
  read(method: AnnotatedMethod): this;
  /** Names the class that it belongs to. */
  beanClass(type: Class): this;
  /** Adds annotations, as if they stood on its method. `During` of `sinter/transactions` sets the phase. */
  add(...annotations: readonly AnnotationLike[]): this;
  /** Replaces the type of the events that it hears. */
  observedType<K extends TypeRef>(type: K): ObserverConfigurator<ValueOf<K>>;
  /** Adds a qualifier that the events must have. */
  addQualifier(qualifier: AnnotationLike): this;
  /** Replaces the qualifiers that the events must have. */
  qualifiers(...qualifiers: readonly AnnotationLike[]): this;
  /** Smaller runs first. */
  priority(priority: number): this;
  /** The default argument is true. */
  async(flag?: boolean): this;
  /** With `'ifExists'`, no instance is made for it. */
  reception(reception: Reception): this;
  /** Called for each event. It takes the place of the method, if there is one. */
  notifyWith<U = T>(notify: (event: U, metadata: EventMetadata) => unknown): this;
}

/** Describes an interceptor of method calls that needs no class. The default priority is 2000. */
export interface InterceptorConfigurator<V = unknown> {
  /** The interceptor applies where a target has all of its bindings. */
  addBinding<W>(binding: AnnotationLike & (Annotation<W> | AnnotationType<W>)): InterceptorConfigurator<W>;
  /** The smallest is outermost. */
  priority(priority: number): this;
  /** Names the class in messages, and in the list `AfterTypeDiscovery.interceptors`. */
  beanClass(type: Class): this;
  /** Wraps each call. It goes on with `context.proceed()`. `value` is that of the last binding added, as the target bears it. */
  intercept(intercept: (context: InvocationContext, value: V) => unknown): this;
}

/** Describes a decorator that needs no class. The default priority is 2000. */
export interface DecoratorConfigurator<T = unknown> {
  /** It decorates each bean that has this type and these qualifiers. The default qualifier is `Default`. */
  delegate<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): DecoratorConfigurator<ValueOf<K>>;
  /** The smallest is outermost. */
  priority(priority: number): this;
  /** Names the class in messages, and in the list `AfterTypeDiscovery.decorators`. */
  beanClass(type: Class): this;
  /** Called for each decorated instance. It gives the methods to replace, and the others pass through. It may be async. */
  decorate(decorate: (delegate: T) => Partial<T> | Promise<Partial<T>>): this;
  /** The dependencies are validated at boot. */
  decorate<const L extends readonly Injectable[]>(
    dependencies: L,
    decorate: (delegate: T, ...args: InjectedAll<L>) => Partial<T> | Promise<Partial<T>>,
  ): this;
}
