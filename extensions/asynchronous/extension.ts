import { interceptorBinding } from 'sinter';
import {
  AfterBeanDiscovery,
  checkOptionNames,
  defineExtension,
  ProcessInjectionTarget,
  type Extension,
} from 'sinter/spi';
import { BackgroundCalls } from './background-calls.js';
import { UndeclaredCalls } from './undeclared-calls.js';

/**
 * Makes an `async` method return its promise at once, and run off the caller's stack in a request of its own.
 * On a class it covers the methods that are `async` or marked `Async`, and leaves the others alone.
 */
export const Asynchronous = interceptorBinding('Asynchronous', { inherited: true, requires: 'asynchronous' });

/** The options of `asynchronous`. */
export interface AsynchronousOptions {
  /** How many calls run at a time in one container. The rest wait in order. The default is no limit. */
  readonly concurrency?: number;
}

/** Outside `Transactional`, so that a method with both starts its transaction in the background. */
const PRIORITY = 100;

/** The extension behind `Asynchronous`. */
export function asynchronous(options: AsynchronousOptions = {}): Extension {
  const concurrency = readConcurrency(options);
  return defineExtension('asynchronous', (on) => {
    on(ProcessInjectionTarget, (event) => {
      const type = event.annotatedType;
      for (const { name } of type.methods.filter((method) => method.has(Asynchronous) && !method.async)) {
        event.addProblem(
          `${type.class.name}.${String(name)}() is @Asynchronous but not async, so its callers expect no promise. Declare it async, or add @Async() if a decorator hides that it is.`,
        );
      }
    });
    on(AfterBeanDiscovery, (event, manager) => {
      const calls = new BackgroundCalls(manager, concurrency);
      const undeclared = new UndeclaredCalls(manager);
      event
        .addInterceptor()
        .addBinding(Asynchronous)
        .priority(PRIORITY)
        .intercept((call) => (call.async ? calls.run(() => call.proceed()) : undeclared.judge(call, call.proceed())));
    });
  });
}

function readConcurrency(options: AsynchronousOptions): number {
  checkOptionNames(options, ['concurrency'], 'asynchronous()');
  const { concurrency = Infinity } = options;
  if (concurrency === Infinity || (Number.isInteger(concurrency) && concurrency > 0)) return concurrency;
  throw new TypeError(`asynchronous(): concurrency must be a positive whole number, but is ${String(concurrency)}.`);
}
