import { BeanDefinition, plainAttributes } from '../../beans/bean-definition.js';
import type { AnnotationFactory, AnnotationType } from '../../metadata/annotation.js';
import {
  ActivateRequestContext,
  Dependent,
  Priority,
  RequestScoped,
  Singleton,
} from '../../metadata/built-in-annotations.js';
import { token } from '../../metadata/token.js';
import { typeClosure } from '../../metadata/type-closure.js';
import { isClass, type Class, type Type } from '../../metadata/types.js';
import type { Runtime } from '../../runtime/container/runtime.js';
import { InjectionPoint, type BeanAttributes, type BeanKind } from '../../spi/bean.js';
import { BeanManager } from '../../spi/bean-manager.js';
import { Container } from '../../spi/container.js';
import type { InvocationContext } from '../../spi/invocation-context.js';
import { EventMetadata } from '../../spi/observer.js';
import type { Boot } from '../boot.js';

/** Outside the interceptors of applications, which may need the request themselves. */
const ACTIVATOR_PRIORITY = 100;
const ACTIVATOR = /* @__PURE__ */ token('@ActivateRequestContext');

function activateRequest({ contexts, admission, providers }: Runtime, context: InvocationContext): unknown {
  if (contexts.activeStore(RequestScoped)) return context.proceed();
  admission.admitRequest();
  return contexts.requests.around(
    () => context.proceed(),
    () => admission.admitRequest(),
    (value) => providers.behind(value) !== undefined,
  );
}

/** These are known to be sound, so they are written out, which spares a plain boot the code that reads annotations. */
export function addBuiltInBeans({ registry, runtime, manager, container, extensionInstances }: Boot): void {
  const define = (kind: BeanKind, type: Type, attributes: BeanAttributes, value?: unknown): BeanDefinition => {
    const bean = new BeanDefinition(registry, kind, isClass(type) ? type : Object, type, undefined, undefined);
    bean.annotations = [(attributes.scope as AnnotationFactory)()];
    bean.attributes = attributes;
    bean.recipe = { kind: 'value', points: [], value };
    bean.enabled = true;
    bean.trusted = kind !== 'extension';
    return bean;
  };
  const addBuiltIn = (type: Class, scope: AnnotationType, value?: unknown): void =>
    registry.add(define('built-in', type, plainAttributes([type, Object], scope), value));

  for (const [type, instance] of extensionInstances)
    registry.add(define('extension', type, plainAttributes(typeClosure(type), Singleton), instance));
  addBuiltIn(BeanManager, Singleton, manager);
  addBuiltIn(Container, Singleton, container);
  // A step of their plans supplies these two, since their values depend on who asks.
  addBuiltIn(InjectionPoint, Dependent);
  addBuiltIn(EventMetadata, Dependent);

  const activator = define(
    'interceptor',
    ACTIVATOR,
    { ...plainAttributes([Object], Dependent), priority: ACTIVATOR_PRIORITY },
    (context: InvocationContext) => activateRequest(runtime, context),
  );
  const bindings = [ActivateRequestContext()];
  activator.annotations = [...bindings, Priority(ACTIVATOR_PRIORITY)];
  activator.rank = ACTIVATOR_PRIORITY;
  registry.add(activator, bindings);
}
