import { interceptorBinding, Observes, ObservesAsync } from 'sinter';
import { AfterBeanDiscovery, defineExtension, type Extension, ProcessAnnotatedType } from 'sinter/spi';

const Timed = interceptorBinding('Timed');

/** Reports how long each observer method took, whether it succeeded or not. */
export function timeObservers(report: (method: string, milliseconds: number) => void): Extension {
  return defineExtension('time-observers', (on) => {
    on(
      ProcessAnnotatedType,
      (event) => {
        event
          .configureAnnotatedType()
          .filterMethods((method) => !method.static && (method.has(Observes) || method.has(ObservesAsync)))
          .forEach((method) => method.add(Timed()));
      },
      { withAnnotations: [Observes, ObservesAsync] },
    );

    on(AfterBeanDiscovery, (event) => {
      event
        .addInterceptor()
        .addBinding(Timed())
        .intercept((call) => {
          const start = performance.now();
          const stop = (): void => report(String(call.method), performance.now() - start);
          let result: unknown;
          try {
            result = call.proceed();
            return result instanceof Promise ? result.finally(stop) : result;
          } finally {
            if (!(result instanceof Promise)) stop();
          }
        });
    });
  });
}
