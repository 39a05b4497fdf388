import { BeanDefinition } from '../beans/bean-definition.js';
import { withCarriedBindings } from '../beans/interceptor-bindings.js';
import { Point } from '../beans/point.js';
import { completeQualifiers, orDefault } from '../beans/qualifiers.js';
import { namesOf } from '../linking/check-beans.js';
import { describeFailure, toResolutionError } from '../diagnostics/resolution-report.js';
import { IllegalStateError } from '../errors/errors.js';
import type { AnnotatedType } from '../metadata/annotated.js';
import type { Annotation, AnnotationLike, AnnotationType } from '../metadata/annotation.js';
import { requireClass, requireFunction } from '../metadata/arguments.js';
import { Dependent } from '../metadata/built-in-annotations.js';
import { readType } from '../metadata/read-type.js';
import { typeClosure } from '../metadata/type-closure.js';
import { describeValue, requireType, type Class, type Type, type TypeRef } from '../metadata/types.js';
import { classOfPrototype, eventQualifiers, eventTypes, hears } from '../resolution/observer-matching.js';
import { enabledInCallOrder, type Registry } from '../resolution/registry.js';
import { breakTie } from '../resolution/tie-breaking.js';
import { BeanHandle } from '../runtime/container/handle.js';
import { Lookup, ROOT_POINT } from '../runtime/container/lookup.js';
import type { Runtime } from '../runtime/container/runtime.js';
import { runInBackground } from '../runtime/contexts/background.js';
import { prototypeOfEvent } from '../runtime/events/event-emitter.js';
import { runDetached } from '../runtime/lifetimes/activity.js';
import type { Bean, InjectionPoint } from '../spi/bean.js';
import { BeanManager, type Scheduler } from '../spi/bean-manager.js';
import type { ActiveContext } from '../spi/context.js';
import type { Deployment } from '../spi/deployment.js';
import type { Emitter } from '../spi/emitter.js';
import type { Handle, Instance } from '../spi/instance.js';
import type { Monitor } from '../spi/monitor.js';
import type { ObserverMethod } from '../spi/observer.js';
import { viewOfScope } from './scope-view.js';

/** What the manager needs from boot. */
export interface BootView {
  readonly registry: Registry;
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

  async runInBackground<T>(work: () => T | Promise<T>, schedule?: Scheduler): Promise<T> {
    this.#runtime.state.assertNotClosed();
    requireFunction(work, 'runInBackground()');
    return runDetached(() => runInBackground(this.#runtime.contexts, work, schedule));
  }

  idle(): Promise<void> {
    return this.#runtime.lifetimes.background.idle();
  }

  #qualifiers(given: readonly AnnotationLike[], caller: string): Annotation[] {
    return this.#boot.registry.vocabulary.select('qualifier', given, caller);
  }

  #discovered(query: string): Registry {
    if (this.#boot.beansDiscovered) return this.#boot.registry;
    throw new IllegalStateError(`BeanManager.${query} works from AfterBeanDiscovery on, when every bean is known.`);
  }
}
