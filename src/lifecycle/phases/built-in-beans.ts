import { readAttributes } from '../../beans/attributes.js';
import { BeanDefinition } from '../../beans/bean-definition.js';
import type { Annotation } from '../../metadata/annotation.js';
import { ActivateRequestContext, Dependent, RequestScoped, Singleton } from '../../metadata/built-in-annotations.js';
import { addTypeClosure } from '../../metadata/type-closure.js';
import type { Class } from '../../metadata/types.js';
import type { Runtime } from '../../runtime/container/runtime.js';
import { InjectionPoint, type BeanKind } from '../../spi/bean.js';
import { BeanManager } from '../../spi/bean-manager.js';
import { Container } from '../../spi/container.js';
import type { InvocationContext } from '../../spi/invocation-context.js';
import { EventMetadata } from '../../spi/observer.js';
import type { Boot } from '../boot.js';
import { defineInterceptor } from '../configurators/interceptor-configurator.js';

/** Outside the interceptors of applications, which may need the request themselves. */
const REQUEST_ACTIVATION_PRIORITY = 100;

function activateRequest({ contexts, admission }: Runtime, context: InvocationContext): unknown {
  if (contexts.activeStore(RequestScoped)) return context.proceed();
  admission.admitRequest();
  return contexts.requests.around(() => context.proceed());
}

export function addBuiltInBeans({ registry, runtime, manager, container, extensionInstances }: Boot): void {
  const add = (kind: BeanKind, type: Class, scope: Annotation, value?: unknown): void => {
    const bean = new BeanDefinition(registry, kind, type, type, undefined, undefined);
    readAttributes(bean, [scope], addTypeClosure([], type));
    bean.recipe = { kind: 'value', points: [], value };
    bean.enabled = true;
    registry.add(bean);
  };
  for (const [type, instance] of extensionInstances) add('extension', type, Singleton(), instance);
  add('built-in', BeanManager, Singleton(), manager);
  add('built-in', Container, Singleton(), container);
  // A step of their plans supplies these two, since their values depend on who asks.
  add('built-in', InjectionPoint, Dependent());
  add('built-in', EventMetadata, Dependent());
  registry.add(
    defineInterceptor(registry, undefined, {
      bindings: [ActivateRequestContext()],
      priority: REQUEST_ACTIVATION_PRIORITY,
      intercept: (context) => activateRequest(runtime, context),
    }),
  );
}
