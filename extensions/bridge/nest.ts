import { ApplicationScoped, Container, Dependent, Singleton, type Type, type TypeRef } from 'sinter';
import { type ForeignKey, keyOf, requireKeyedTypes } from './keys.js';

/** `Scope.TRANSIENT` of NestJS. */
const TRANSIENT = 1;

/** What NestJS looks for on each provider as it starts and stops. */
const NEST_HOOKS: readonly unknown[] = [
  'onModuleInit',
  'onApplicationBootstrap',
  'onModuleDestroy',
  'beforeApplicationShutdown',
  'onApplicationShutdown',
];

/** A factory provider of NestJS. */
export interface NestProvider {
  /** The token that NestJS knows the bean by. */
  readonly provide: ForeignKey;
  /** Gets the bean from the container. */
  readonly useFactory: () => unknown;
  /** Transient for a dependent bean, so that each consumer gets an instance of its own. */
  readonly scope?: typeof TRANSIENT;
}

/** The `providers` and `exports` of a NestJS module that offers these beans, each under its class or the key of `token.for`. */
export function nestProviders(container: Container, types: readonly TypeRef[]): NestProvider[] {
  if (!(container instanceof Container))
    throw new TypeError('nestProviders() needs a container: the result of initializeSync(), or of await initialize().');
  return requireKeyedTypes(types, 'nestProviders()').map((type) => providerOf(container, type));
}

function providerOf(container: Container, type: Type): NestProvider {
  const manager = container.beanManager;
  const provide = keyOf(type)!;
  // Where there is no bean, the lookup throws the error that explains why.
  let bean = manager.resolve(manager.getBeans(type)) ?? (container.get(type) as never);
  while (bean.aliasOf) bean = manager.deployment.resolve(bean.aliasOf)[0]!;
  const { scope, async } = bean;
  const useFactory = (): unknown => (async ? container.getAsync(type) : container.get(type));
  if (scope === Dependent) return { provide, useFactory, scope: TRANSIENT };
  if (scope === Singleton || scope === ApplicationScoped) return { provide, useFactory };
  return { provide, useFactory: () => withoutHooks(container.get(type) as object) };
}

/** NestJS looks for its hooks outside any request, when the proxy of a contextual bean has no instance to ask. */
function withoutHooks(proxy: object): object {
  // The engine checks each answer against the target, so that must not be the proxy itself.
  const shell = typeof proxy === 'function' ? (): void => {} : Array.isArray(proxy) ? [] : {};
  return new Proxy(shell, {
    get: (_, key): unknown => (NEST_HOOKS.includes(key) ? undefined : Reflect.get(proxy, key)),
    set: (_, key, value) => Reflect.set(proxy, key, value),
    has: (_, key) => Reflect.has(proxy, key),
    deleteProperty: (_, key) => Reflect.deleteProperty(proxy, key),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(proxy, key, descriptor),
    ownKeys: () => Reflect.ownKeys(proxy),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(proxy, key),
    getPrototypeOf: () => Reflect.getPrototypeOf(proxy),
    apply: (_, self, args): unknown => Reflect.apply(proxy as () => unknown, self, args),
  });
}
