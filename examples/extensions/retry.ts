import { interceptorBinding } from 'sinter';
import { AfterBeanDiscovery, defineExtension } from 'sinter/spi';

interface RetryOptions {
  /** How often to try in all. The default is 3. */
  readonly attempts?: number;
  /** Milliseconds before the second attempt at an asynchronous method, doubled for each further one. */
  readonly delay?: number;
  /** Which failures are worth another attempt. The default is all. */
  readonly when?: (error: unknown) => boolean;
}

/** Calls a method again when it throws or rejects. */
export const Retry = interceptorBinding<RetryOptions | undefined>('Retry', {
  requires: 'retries',
  nonbinding: ['attempts', 'delay', 'when'],
});

export const retries = defineExtension('retries', (on) => {
  on(AfterBeanDiscovery, (event) => {
    event
      .addInterceptor()
      .addBinding(Retry())
      // Outside @Transactional, so that each attempt has a transaction of its own.
      .priority(150)
      .intercept((call, { attempts = 3, delay = 0, when = () => true } = {}) => {
        const attempt = (count: number): unknown => {
          const isFinal = (error: unknown): boolean => count >= attempts || !when(error);
          let result: unknown;
          try {
            result = call.proceed();
          } catch (error) {
            if (isFinal(error)) throw error;
            return attempt(count + 1);
          }
          if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function') return result;
          return Promise.resolve(result).catch(async (error: unknown) => {
            if (isFinal(error)) throw error;
            await new Promise((resume) => setTimeout(resume, delay * 2 ** (count - 1)));
            return attempt(count + 1);
          });
        };
        return attempt(1);
      });
  });
});
