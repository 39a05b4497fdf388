export { Interceptors } from './beans/interceptor-bindings.js';
export { DeploymentError } from './errors/deployment-error.js';
export * from './errors/errors.js';
export type { Problem, ProblemCode } from './errors/problem.js';
export { Bootstrap, type FactoryOptions, type ParentOptions, type ProvideOptions } from './lifecycle/bootstrap.js';
export { annotate, type MemberAnnotations } from './metadata/annotate.js';
export type {
  Annotation,
  AnnotationDecorator,
  AnnotationFactory,
  AnnotationKind,
  AnnotationLike,
  AnnotationType,
} from './metadata/annotation.js';
export {
  annotation,
  interceptorBinding,
  qualifier,
  scope,
  stereotype,
  type AnnotationOptions,
  type InterceptorBindingOptions,
  type QualifierOptions,
  type ScopeOptions,
} from './metadata/annotation-types.js';
export {
  ActivateRequestContext,
  Alternative,
  Any,
  ApplicationScoped,
  AroundConstruct,
  AroundInvoke,
  Async,
  AutoClose,
  BeforeDestroyed,
  Decorator,
  Default,
  Delegate,
  Dependent,
  Destroyed,
  Eager,
  Implements,
  Initialized,
  Interceptor,
  Named,
  ObservesFilter,
  PostConstruct,
  PreDestroy,
  Priority,
  RequestScoped,
  Singleton,
  Specializes,
  Typed,
  Vetoed,
} from './metadata/built-in-annotations.js';
export type { InjectDecorator, MemberDecorator } from './metadata/checked-decorators.js';
export {
  all,
  assisted,
  dep,
  optional,
  type Dependency,
  type DependencyKind,
  type Injectable,
  type Injected,
  type InjectedAll,
} from './metadata/dependency.js';
export {
  Disposes,
  Inject,
  Observes,
  ObservesAsync,
  Produces,
  type MemberRole,
  type MethodOptions,
  type ObservesOptions,
  type Reception,
} from './metadata/member-annotations.js';
export {
  forward,
  type Class,
  type Forward,
  type Ref,
  type Token,
  type Type,
  type TypeRef,
  type ValueOf,
} from './metadata/types.js';
export { token, type TokenOptions } from './metadata/token.js';
export type { ScanOptions } from './platform/platform.js';
export { InjectionPoint, type Bean } from './spi/bean.js';
export { BeanManager } from './spi/bean-manager.js';
export { Container, type CloseOptions } from './spi/container.js';
export type { Deployment } from './spi/deployment.js';
export { Emitter, type DeliveryOptions } from './spi/emitter.js';
export { Factory } from './spi/factory.js';
export { Instance, type Handle } from './spi/instance.js';
export type { InvocationContext } from './spi/invocation-context.js';
export type * from './spi/monitor.js';
export { EventMetadata, ScopeEvent, Shutdown, Startup } from './spi/observer.js';
