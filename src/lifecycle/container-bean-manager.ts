import { BeanDefinition } from '../beans/bean-definition.js';
import { hasUndescribedConstructor } from '../beans/class-bean.js';
import { withCarriedBindings } from '../beans/interceptor-bindings.js';
import type { LinkedBean } from '../beans/linked-bean.js';
import { Point } from '../beans/point.js';
import { outlineProducer, readMemberRecipe } from '../beans/producers.js';
import { completeQualifiers, ONLY_ANY, orDefault } from '../beans/qualifiers.js';
import { readFieldPoint, readParameterPoints } from '../beans/read-point.js';
import { namesOf } from '../linking/check-beans.js';
import { describeFailure, toResolutionError } from '../diagnostics/resolution-report.js';
import { IllegalStateError } from '../errors/errors.js';
import { definePointSupplier, defineUnmanaged, outlineMember, outlineUnmanaged } from '../linking/late-drafts.js';
import type { LinkingStage } from '../linking/late-linker.js';
import type { AnnotatedMember, AnnotatedType } from '../metadata/annotated.js';
import {
  toAnnotationType,
  type Annotation,
  type AnnotationKind,
  type AnnotationLike,
  type AnnotationType,
} from '../metadata/annotation.js';
import { requireClass, requireFunction } from '../metadata/arguments.js';
import { Dependent } from '../metadata/built-in-annotations.js';
import { Member } from '../metadata/elements.js';
import { NONE } from '../metadata/lists.js';
import { readType } from '../metadata/read-type.js';
import { typeClosure } from '../metadata/type-closure.js';
import type { TypeModel } from '../metadata/type-model.js';
import { describeValue, requireType, type Class, type Type, type TypeRef } from '../metadata/types.js';
import { classOfPrototype, eventQualifiers, eventTypes, hears } from '../resolution/observer-matching.js';
import { enabledInCallOrder, type Registry } from '../resolution/registry.js';
import { breakTie } from '../resolution/tie-breaking.js';
import { ForeignObjects } from '../runtime/container/foreign-objects.js';
import { BeanHandle } from '../runtime/container/handle.js';
import { Lookup, ROOT_POINT } from '../runtime/container/lookup.js';
import type { Runtime } from '../runtime/container/runtime.js';
import { standaloneProducer, standaloneTarget } from '../runtime/container/standalone-steps.js';
import { runInBackground } from '../runtime/contexts/background.js';
import { prototypeOfEvent } from '../runtime/events/event-emitter.js';
import { runDetached } from '../runtime/lifetimes/activity.js';
import type { Bean, BeanAttributes, InjectionPoint, InjectionTarget, Producer } from '../spi/bean.js';
import { BeanManager, type Scheduler } from '../spi/bean-manager.js';
import type { ActiveContext } from '../spi/context.js';
import type { Deployment } from '../spi/deployment.js';
import type { Emitter } from '../spi/emitter.js';
import type { Handle, Instance } from '../spi/instance.js';
import type { Monitor } from '../spi/monitor.js';
import type { ObserverMethod } from '../spi/observer.js';
import { requireClassOrType, requireElement, requireMember } from './configurators/given-metadata.js';
import { viewOfScope } from './scope-view.js';

/** What the manager needs from boot. */
export interface BootView extends LinkingStage {
  readonly runtime: Runtime;
  readonly properties: ReadonlyMap<string, unknown>;
  readonly deployment: Deployment;
  readonly extensionInstances: ReadonlyMap<Class, unknown>;
  /** Whether every declared bean is known. */
  readonly beansDiscovered: boolean;
}

export class ContainerBeanManager extends BeanManager {
  readonly properties: ReadonlyMap<string, unknown>;
  readonly validating: boolean;
  readonly deployment: Deployment;
  readonly monitor: Monitor;
  readonly #runtime: Runtime;
  readonly #boot: BootView;

  constructor(runtime: Runtime, boot: BootView) {
    super();
    this.properties = boot.properties;
    this.validating = runtime.state.validating;
    this.deployment = boot.deployment;
    this.monitor = runtime.monitor;
    this.#runtime = runtime;
    this.#boot = boot;
  }

  get beans(): readonly Bean[] {
    return this.#discovered('beans').beans;
  }

  get observers(): readonly ObserverMethod[] {
    return this.#discovered('observers').observers;
  }

  getBeans(type: TypeRef, ...qualifiers: readonly AnnotationLike[]): readonly Bean[] {
    const registry = this.#discovered('getBeans()');
    return [...registry.match(requireType(type, 'getBeans()'), orDefault(this.#qualifiers(qualifiers, 'getBeans()')))];
  }

  getBeansByName(name: string): readonly Bean[] {
    const named: Bean[] = [];
    for (let home: Registry | undefined = this.#discovered('getBeansByName()'); home; home = home.parent)
      named.push(...home.beans.filter((bean) => namesOf(bean).includes(name)));
    return named;
  }

  resolve(beans: Iterable<Bean>): Bean | undefined {
    const registry = this.#discovered('resolve()');
    const candidates = [...new Set(beans)];
    if (!candidates.every((bean) => bean instanceof BeanDefinition))
      throw new TypeError('resolve() takes the beans of getBeans().');
    const tied = breakTie(candidates);
    if (tied.length < 2) return tied[0];
    const shared = tied[0]!.types.find((type) => tied.every(({ types }) => types.includes(type))) ?? Object;
    const failure = describeFailure(registry, shared, [], tied);
    throw toResolutionError({ ...failure, headline: `${tied.length} beans tie for ${registry.names.of(shared)}` });
  }

  getReference<T>(bean: Bean): T {
    return this.handle<T>(bean).get();
  }

  handle<T>(bean: Bean, point?: InjectionPoint): Handle<T> {
    this.#runtime.state.assertRunning();
    const { providers, finder } = this.#runtime;
    return new BeanHandle(
      providers,
      providers.of(finder.linked(bean)),
      undefined,
      point instanceof Point ? point : ROOT_POINT.asking(bean.declaredType, []),
    );
  }

  attachObservers(observers: readonly ObserverMethod[]): () => void {
    return this.#runtime.events.attach(observers);
  }

  resolveObserverMethods(event: unknown, ...qualifiers: readonly AnnotationLike[]): readonly ObserverMethod[] {
    const { audience } = this.#discovered('resolveObserverMethods()');
    const types = eventTypes(classOfPrototype(prototypeOfEvent(event)), Object);
    const fired = eventQualifiers(this.#qualifiers(qualifiers, 'resolveObserverMethods()'));
    return audience.filter((observer) => hears(observer, types, fired));
  }

  resolveInterceptors(...bindings: readonly AnnotationLike[]): readonly Bean[] {
    const registry = this.#discovered('resolveInterceptors()');
    const given = registry.vocabulary.select('interceptorBinding', bindings, 'resolveInterceptors()');
    return enabledInCallOrder(registry.interceptorsBoundTo(withCarriedBindings(registry.vocabulary, given)));
  }

  resolveDecorators(types: Type | readonly Type[], ...qualifiers: readonly AnnotationLike[]): readonly Bean[] {
    const registry = this.#discovered('resolveDecorators()');
    const closure = [types].flat().flatMap((type) => typeClosure(requireType(type, 'resolveDecorators()')));
    const complete = completeQualifiers(this.#qualifiers(qualifiers, 'resolveDecorators()'));
    return enabledInCallOrder(registry.decoratorsMatching(closure, complete));
  }

  emitter(...selection: readonly AnnotationLike[]): Emitter<unknown>;
  emitter(type: TypeRef, ...qualifiers: readonly AnnotationLike[]): Emitter<never>;
  emitter(...selection: readonly unknown[]): Emitter<unknown> {
    return this.#runtime.events.createEmitter(Object, [], undefined).select(...selection);
  }

  createInstance(): Instance<unknown> {
    this.#runtime.state.assertRunning();
    return new Lookup(this.#runtime.providers, this.#runtime.finder, ROOT_POINT, undefined);
  }

  createAnnotatedType<T>(type: Class<T>): AnnotatedType<T> {
    return readType(requireClass(type, 'createAnnotatedType()') as Class<T>);
  }

  unmanaged<T>(type: Class<T> | AnnotatedType<T>): Handle<T> {
    return this.#objects.unmanaged(type, () => requireClassOrType(type, 'unmanaged()'));
  }

  inject<T extends object>(object: T): T {
    this.#objects.inject(object);
    return object;
  }

  async injectAsync<T extends object>(object: T): Promise<T> {
    await this.#objects.injectAsync(object);
    return object;
  }

  intercept<T extends object>(object: T, ...bindings: readonly AnnotationLike[]): T {
    this.#objects.intercept(
      object,
      this.#boot.registry.vocabulary.select('interceptorBinding', bindings, 'intercept()'),
    );
    return object;
  }

  createInjectionTarget<T>(given: Class<T> | AnnotatedType<T>): InjectionTarget<T> {
    const type = requireClassOrType(given, 'createInjectionTarget()');
    const constructible = !hasUndescribedConstructor(type);
    const bean = defineUnmanaged(this.#boot.registry, constructible ? type : type.with({ signature: NONE }));
    const target = standaloneTarget(this.#objects, bean, 'eagerly') as InjectionTarget<T>;
    // It can still inject what others construct. Only produce() fails, with the report of unmanaged().
    return constructible ? target : { ...target, produce: () => this.unmanaged(given).get() };
  }

  createProducer<T>(given: AnnotatedMember, declaringBean?: Bean): Producer<T> {
    const member = requireMember(given, 'createProducer()');
    const { declaringClass } = member;
    const owner =
      declaringBean ??
      (member.static ? this.#boot.registry : this.#discovered('createProducer() without a bean'))
        .match(declaringClass, ONLY_ANY)
        .find(({ beanClass, kind }) => beanClass === declaringClass && kind !== 'producer');
    if (owner && !(owner instanceof BeanDefinition && typeClosure(owner.beanClass).includes(declaringClass)))
      throw new TypeError(`createProducer() needs a bean of the class that declares ${member.describe()}.`);
    const bean = outlineMember(this.#boot.registry, member);
    bean.declaringBean = owner;
    bean.recipe = readMemberRecipe(bean, member);
    bean.disposal = owner?.producers.find(({ annotated }) => (annotated as Member).name === member.name)?.disposal;
    return standaloneProducer(this.#objects, bean, 'eagerly') as Producer<T>;
  }

  createInjectionPoint(element: AnnotatedMember | AnnotatedType, position?: number): InjectionPoint {
    const caller = 'createInjectionPoint()';
    const given = requireElement(element, caller);
    const bean = this.#outline(given);
    const member = given instanceof Member ? given : undefined;
    const parameter = given.parameters[position!];
    if (!parameter && (member?.isMethod !== false || position !== undefined))
      throw new TypeError(`${caller} found no parameter at position ${describeValue(position)} of ${bean.toString()}.`);
    bean.problems = NONE;
    const point = parameter
      ? readParameterPoints(bean, 'creation', member?.name ?? 'constructor', [parameter])[0]!
      : readFieldPoint(bean, member!);
    this.#refuseFaults(bean);
    return point;
  }

  createBeanAttributes(element: AnnotatedMember | AnnotatedType): BeanAttributes {
    const given = requireElement(element, 'createBeanAttributes()');
    const outline = this.#outline(given);
    const [bean = outline] = given instanceof Member ? outlineProducer(outline, given) : [];
    this.#refuseFaults(outline);
    this.#refuseFaults(bean);
    return bean.seal().attributes;
  }

  validate(point: InjectionPoint): void {
    this.#link(point, 'validate()');
  }

  getInjectableReference<T>(point: InjectionPoint): T {
    this.#runtime.state.assertRunning();
    return this.#objects.supply(this.#link(point, 'getInjectableReference()')()) as T;
  }

  kindOf(type: AnnotationType): AnnotationKind {
    return this.#boot.registry.vocabulary.traitsOf(toAnnotationType(type, 'kindOf()')).kind;
  }

  isNormalScope(type: AnnotationType): boolean {
    return this.#boot.registry.vocabulary.traitsOf(toAnnotationType(type, 'isNormalScope()')).normal;
  }

  getStereotypeDefinition(stereotype: AnnotationType): readonly Annotation[] {
    return this.#definition('stereotype', stereotype, 'getStereotypeDefinition()');
  }

  getInterceptorBindingDefinition(binding: AnnotationType): readonly Annotation[] {
    return this.#definition('interceptorBinding', binding, 'getInterceptorBindingDefinition()');
  }

  getContext(scope: AnnotationType): ActiveContext {
    const type = this.#boot.registry.vocabulary.requireType('scope', scope, 'getContext()');
    return viewOfScope(this.#runtime.contexts, type, type === Dependent);
  }

  getExtension<T>(type: Class<T>): T {
    const { extensionInstances } = this.#boot;
    if (extensionInstances.has(type)) return extensionInstances.get(type) as T;
    throw new TypeError(
      `getExtension() got ${describeValue(type)}, which is not an extension class of this container.`,
    );
  }

  unwrap<T>(value: T): T {
    const provider = this.#runtime.providers.behind(value);
    return provider ? (provider.current() as T) : value;
  }

  reportError(error: unknown): void {
    this.#runtime.lifetimes.reportError(error);
  }

  runInBackground<T>(work: () => T | Promise<T>, schedule?: Scheduler): Promise<T> {
    try {
      this.#runtime.state.assertNotClosed();
      requireFunction(work, 'runInBackground()');
      return runDetached(() => runInBackground(this.#runtime.contexts, work, schedule));
    } catch (error) {
      return Promise.reject(error as Error);
    }
  }

  idle(): Promise<void> {
    return this.#runtime.lifetimes.background.idle();
  }

  get #objects(): ForeignObjects {
    return ForeignObjects.of(this.#boot);
  }

  #outline(element: Member | TypeModel): BeanDefinition {
    const { registry } = this.#boot;
    return element instanceof Member ? outlineMember(registry, element) : outlineUnmanaged(registry, element);
  }

  #refuseFaults(bean: BeanDefinition): void {
    const { linker } = this.#objects;
    linker.now(`read ${bean.toString()}`, () => linker.report(bean));
  }

  #link(given: InjectionPoint, caller: string): () => LinkedBean {
    const { linker } = this.#objects;
    const bean = definePointSupplier(this.#boot.registry, given, caller);
    return linker.eagerly(`fill ${String(bean.recipe.points[0])}`, () => linker.linkPart(bean, bean));
  }

  #definition(kind: AnnotationKind, type: AnnotationType, caller: string): Annotation[] {
    const { vocabulary } = this.#boot.registry;
    return [...vocabulary.traitsOf(vocabulary.requireType(kind, type, caller)).carries];
  }

  #qualifiers(given: readonly AnnotationLike[], caller: string): Annotation[] {
    return this.#boot.registry.vocabulary.select('qualifier', given, caller);
  }

  #discovered(query: string): Registry {
    if (this.#boot.beansDiscovered) return this.#boot.registry;
    throw new IllegalStateError(`BeanManager.${query} works from AfterBeanDiscovery on, when every bean is known.`);
  }
}
