import type { AnnotatedMember, AnnotatedMethod, Annotated, AnnotatedType } from '../metadata/annotated.js';
import type { AnnotationLike, AnnotationType } from '../metadata/annotation.js';
import type { MemberName } from '../metadata/declarations.js';
import type { Class } from '../metadata/types.js';
import type { Bean, BeanAttributes, InjectionPoint, InjectionTarget, InvokerOptions, Producer } from './bean.js';
import type {
  AnnotatedTypeConfigurator,
  BeanAttributesConfigurator,
  BeanConfigurator,
  DecoratorConfigurator,
  InjectionPointConfigurator,
  InterceptorConfigurator,
  ObserverConfigurator,
  ProducerConfigurator,
} from './configurators.js';
import type { Context } from './context.js';
import type { ObserverMethod } from './observer.js';

/** An event that the container fires at extensions. It can be changed only while the observer's call lasts. */
export abstract class LifecycleEvent {
  /** Keeps other objects from passing for one. */
  declare protected readonly lifecycleEvent: never;
}

/** A lifecycle event of boot. */
export abstract class BootEvent extends LifecycleEvent {
  /** Fails the boot, which first goes on as far as it can. Does not throw. */
  abstract addProblem(problem: string | Error): void;
  /** Adds a warning, for something that works but is probably not meant. `initialize()` prints it. */
  abstract addWarning(message: string): void;
}

/** The first event. */
export abstract class BeforeBeanDiscovery extends BootEvent {
  /** @internal */
  static readonly eventName = 'BeforeBeanDiscovery';

  /** Without an id the type replaces the class, if that is discovered too. With one it is a further bean. */
  abstract addAnnotatedType<T>(type: Class<T> | AnnotatedType<T>, id?: string): AnnotatedTypeConfigurator<T>;
  /** Makes a plain annotation a qualifier, in this container. Matching ignores the `nonbinding` members of its value. */
  abstract addQualifier<V>(
    type: AnnotationType<V>,
    options?: { readonly nonbinding?: readonly (keyof NonNullable<V>)[] },
  ): void;
  /** By default the scope is not normal, so its beans are not proxied. */
  abstract addScope(type: AnnotationType, options?: { readonly normal?: boolean }): void;
  /** Makes a plain annotation a stereotype that holds `annotations`, in this container. */
  abstract addStereotype(type: AnnotationType, ...annotations: readonly AnnotationLike[]): void;
  /** Makes a plain annotation an interceptor binding, in this container. The options are those of `interceptorBinding`. */
  abstract addInterceptorBinding<V>(
    type: AnnotationType<V>,
    options?: { readonly nonbinding?: readonly (keyof NonNullable<V>)[]; readonly carries?: readonly AnnotationLike[] },
  ): void;
  /** Adds what `Bootstrap.extensions` takes. The new extension hears this event too. */
  abstract addExtension(extension: object): void;
}

/** Fired for each discovered or added type. */
export abstract class ProcessAnnotatedType<T = unknown> extends BootEvent {
  /** @internal */
  static readonly eventName = 'ProcessAnnotatedType';

  /** The type as earlier observers left it. */
  abstract readonly annotatedType: AnnotatedType<T>;
  /** The name of the extension that added the type. */
  abstract readonly source: string | undefined;
  /** Removes it. Later observers are still called, and messages quote `reason`. */
  abstract veto(reason?: string): void;
  /** Takes effect at once. One call of an observer may use this or the configurator, but not both. */
  abstract setAnnotatedType(type: AnnotatedType<T>): void;
  /** Its changes take effect when the observer returns. */
  abstract configureAnnotatedType(): AnnotatedTypeConfigurator<T>;
}

/** Fired when the types are known. The lists hold the classes with a priority, ascending, and may be changed in place. */
export abstract class AfterTypeDiscovery extends BootEvent {
  /** @internal */
  static readonly eventName = 'AfterTypeDiscovery';

  /** The last one wins. */
  abstract readonly alternatives: Class[];
  /** The first one is outermost. */
  abstract readonly interceptors: Class[];
  /** The first one is outermost. */
  abstract readonly decorators: Class[];
  /** As on `BeforeBeanDiscovery`. */
  abstract addAnnotatedType<T>(type: Class<T> | AnnotatedType<T>, id?: string): AnnotatedTypeConfigurator<T>;
}

/** Fired for each injection point of a class, producer, disposer, observer or invoker. */
export abstract class ProcessInjectionPoint extends BootEvent {
  /** @internal */
  static readonly eventName = 'ProcessInjectionPoint';

  /** The point as earlier observers left it. */
  abstract readonly injectionPoint: InjectionPoint;
  /** Takes the type and the qualifiers from `point`, and `delegate` if it has that. */
  abstract setInjectionPoint(point: Pick<InjectionPoint, 'type' | 'qualifiers'>): void;
  /** Its changes take effect when the observer returns. */
  abstract configureInjectionPoint(): InjectionPointConfigurator;
}

/** Fired for each class bean, interceptor and decorator. */
export abstract class ProcessInjectionTarget<T = unknown> extends BootEvent {
  /** @internal */
  static readonly eventName = 'ProcessInjectionTarget';

  /** The type whose instances it makes. */
  abstract readonly annotatedType: AnnotatedType<T>;
  /** The target as earlier observers left it. It can be kept, and works after boot. */
  abstract readonly injectionTarget: InjectionTarget<T>;
  /** The container uses it from then on. The usual one wraps `injectionTarget`. */
  abstract setInjectionTarget(target: InjectionTarget<T>): void;
}

/** Fired for each producer of an enabled bean. */
export abstract class ProcessProducer<T = unknown> extends BootEvent {
  /** @internal */
  static readonly eventName = 'ProcessProducer';

  /** The producer's method or field. */
  abstract readonly annotated: AnnotatedMember;
  /** The producer as earlier observers left it. It can be kept, and works after boot. */
  abstract readonly producer: Producer<T>;
  /** The method that disposes of its products. */
  abstract readonly disposer: AnnotatedMethod | undefined;
  /** Takes effect at once. One call of an observer may use this or the configurator, but not both. */
  abstract setProducer(producer: Producer<T>): void;
  /** Its changes take effect when the observer returns. */
  abstract configureProducer(): ProducerConfigurator<T>;
}

/** Fired for each enabled class bean and producer. */
export abstract class ProcessBeanAttributes extends BootEvent {
  /** @internal */
  static readonly eventName = 'ProcessBeanAttributes';

  /** The `AnnotatedType` of a class, or the member of a producer. */
  abstract readonly annotated: Annotated;
  /** The attributes as earlier observers left them. */
  abstract readonly beanAttributes: BeanAttributes;
  /** Removes it. Later observers are still called, and messages quote `reason`. */
  abstract veto(reason?: string): void;
  /** Takes effect at once. One call of an observer may use this or the configurator, but not both. */
  abstract setBeanAttributes(attributes: BeanAttributes): void;
  /** Its changes take effect when the observer returns. */
  abstract configureBeanAttributes(): BeanAttributesConfigurator;
}

/** Fired for each bean as it is registered. */
export abstract class ProcessBean extends BootEvent {
  /** @internal */
  static readonly eventName = 'ProcessBean';

  /** The bean, with every change that extensions made. */
  abstract readonly bean: Bean;
  /** Set for a bean that was read from a class. */
  abstract readonly annotatedType: AnnotatedType | undefined;
  /** Set for a producer that has a disposer. */
  abstract readonly disposer: AnnotatedMethod | undefined;
  /** The name of the extension that added the bean or its type. */
  abstract readonly source: string | undefined;
  /**
   * A function that calls a method of this bean after boot, through its interceptors and decorators. Its lookups are
   * validated at boot, and their dependents are destroyed when the call has settled.
   */
  abstract createInvoker<A extends readonly unknown[] = unknown[], R = unknown>(
    method: AnnotatedMethod | MemberName,
    options: InvokerOptions & { readonly lookUpInstance: true },
  ): (...args: A) => R;
  /** Without `lookUpInstance` the caller passes the instance first. A static method ignores it. */
  abstract createInvoker<A extends readonly unknown[] = unknown[], R = unknown>(
    method: AnnotatedMethod | MemberName,
    options?: InvokerOptions,
  ): (instance: unknown, ...args: A) => R;
}

/** Fired for each observer of an enabled bean, and for each synthetic one. */
export abstract class ProcessObserverMethod<T = unknown> extends BootEvent {
  /** @internal */
  static readonly eventName = 'ProcessObserverMethod';

  /** The observer as earlier extensions left it. */
  abstract readonly observerMethod: ObserverMethod<T>;
  /** The name of the extension that added the observer or its type. */
  abstract readonly source: string | undefined;
  /** Removes it. Later observers are still called, and messages quote `reason`. */
  abstract veto(reason?: string): void;
  /** Takes effect at once. One call of an observer may use this or the configurator, but not both. */
  abstract setObserverMethod(observer: ObserverMethod<T>): void;
  /** Its changes take effect when the observer returns. */
  abstract configureObserverMethod(): ObserverConfigurator<T>;
}

/** Fired when every declared bean can be seen. What an observer adds is registered as it returns. */
export abstract class AfterBeanDiscovery extends BootEvent {
  /** @internal */
  static readonly eventName = 'AfterBeanDiscovery';

  /** Adds a synthetic bean, which needs `produceWith` or `read`. */
  abstract addBean<T = unknown>(): BeanConfigurator<T>;
  /** Adds a synthetic observer, which needs `observedType` and `notifyWith`. */
  abstract addObserverMethod<T = unknown>(): ObserverConfigurator<T>;
  /** Adds a synthetic interceptor, which needs `addBinding` and `intercept`. */
  abstract addInterceptor(): InterceptorConfigurator;
  /** Adds a synthetic decorator, which needs `delegate` and `decorate`. */
  abstract addDecorator<T = unknown>(): DecoratorConfigurator<T>;
  /** The type that was discovered or added with this id, as extensions left it, even if it is vetoed. */
  abstract getAnnotatedType<T>(type: Class<T>, id?: string): AnnotatedType<T> | undefined;
  /** Every such type of the class, or of any class, in the order added. */
  abstract getAnnotatedTypes<T = unknown>(type?: Class<T>): readonly AnnotatedType<T>[];
  /** Adds a context for a scope of your own, or a further one for `RequestScoped`. */
  abstract addContext(context: Context): void;
  /**
   * Removes a bean at once, with its observers and, by default, its producers. With `keepProducers` the class lives on,
   * not injectable, for as long as one of its producers does.
   */
  abstract veto(bean: Bean, reason?: string, options?: { readonly keepProducers?: boolean }): void;
}

/** Fired once validation has passed. Beans can be created from here on. */
export abstract class AfterDeploymentValidation extends BootEvent {
  /** @internal */
  static readonly eventName = 'AfterDeploymentValidation';
}

/** The last event, fired after every bean has been destroyed. */
export abstract class BeforeShutdown extends LifecycleEvent {
  /** @internal */
  static readonly eventName = 'BeforeShutdown';
}
