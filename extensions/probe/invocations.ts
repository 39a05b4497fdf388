import { Decorator, Interceptor, interceptorBinding } from 'sinter';
import { AfterBeanDiscovery, type Observe, ProcessAnnotatedType } from 'sinter/spi';
import type { Settings } from './options.js';
import { showValue } from './text.js';
import type { Tracer } from './tracer.js';

/** Outside the application's interceptors, so that a call's time includes theirs. */
const OUTERMOST = 0;

/** Puts an interceptor that feeds `tracer` around the methods of the chosen classes. */
export function recordInvocations(on: Observe, tracer: Tracer, { invocations, showValues }: Settings): void {
  const Probed = interceptorBinding('Probed');
  on(ProcessAnnotatedType, (event) => {
    const type = event.annotatedType;
    if (type.methods.length === 0 || type.has(Interceptor) || type.has(Decorator)) return;
    if (typeof invocations !== 'function' || invocations(type.class)) event.configureAnnotatedType().add(Probed());
  });
  on(AfterBeanDiscovery, (event) => {
    event
      .addInterceptor()
      .addBinding(Probed())
      .priority(OUTERMOST)
      .intercept((context) => {
        const label = `${context.bean.beanClass.name}.${String(context.method)}()`;
        return tracer.trace(label, showValues ? showValue(context.args) : undefined, () => context.proceed());
      });
  });
}
