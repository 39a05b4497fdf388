import type { BeanDefinition } from '../../beans/bean-definition.js';
import { disposerOf } from '../../beans/producers.js';
import type { AnnotatedMethod, AnnotatedType } from '../../metadata/annotated.js';
import type { MemberName } from '../../metadata/declarations.js';
import { TypeModel } from '../../metadata/type-model.js';
import { after, inSequence, type Later } from '../../runtime/later.js';
import type { Bean, InvokerOptions } from '../../spi/bean.js';
import { ProcessBean } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import { defineInvoker } from '../configurators/invoker-definition.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { guarded } from './boot-event.js';
import { fireProcessInjectionPoints } from './process-injection-point.js';

class ProcessBeanEvent extends guarded(ProcessBean) {
  readonly bean: Bean;
  readonly annotatedType: AnnotatedType | undefined;
  readonly disposer: AnnotatedMethod | undefined;
  readonly source: string | undefined;

  constructor(call: ObserverCall, bean: BeanDefinition) {
    super(call);
    this.bean = bean;
    this.annotatedType = bean.annotated instanceof TypeModel ? bean.annotated : undefined;
    this.disposer = disposerOf(bean);
    this.source = bean.source;
  }

  createInvoker(method: AnnotatedMethod | MemberName, options: InvokerOptions = {}): never {
    this.call.assertOpen();
    return defineInvoker(this.call, this.bean as BeanDefinition, method, options) as never;
  }
}

/** Fires the event, and then `ProcessInjectionPoint` for the arguments of the invokers that its observers made. */
export function fireProcessBean(boot: Boot, bean: BeanDefinition): Later<void> {
  const fired = boot.dispatcher.fire(ProcessBean, {
    create: (call) => new ProcessBeanEvent(call, bean.seal()),
    subject: () => bean.toString(),
    types: () => bean.types,
  });
  return after(fired, () => inSequence(bean.invokerPoints, (points) => fireProcessInjectionPoints(boot, points)));
}
