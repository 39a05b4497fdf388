import type { Container } from 'sinter';
import type { RequestScopeOptions } from '../http/options.js';
import { FetchGate } from './fetch-gate.js';

/**
 * Wraps a `(Request, ...rest) => Response` handler so that each call has a request context. That ends once the handler
 * has returned and a streamed body has ended or been cancelled. While the container is closing the answer is 503.
 */
export function withRequestScope<
  Incoming extends Request = Request,
  Rest extends unknown[] = [],
  Answer extends Response | undefined | void = Response,
>(
  container: Container,
  handler: (request: Incoming, ...rest: Rest) => Answer | PromiseLike<Answer>,
  options: RequestScopeOptions<Incoming> = {},
): (request: Incoming, ...rest: Rest) => Promise<Response | Exclude<Answer, Response>> {
  const gate = new FetchGate(container, options, 'withRequestScope()');
  if (typeof handler !== 'function') {
    throw new TypeError(
      'withRequestScope() takes a handler second: withRequestScope(container, (request) => response).',
    );
  }
  // Bun passes its server as `this`, and workerd the exported object.
  return function (this: unknown, request, ...rest) {
    return gate.serve(request, request, () => handler.call(this, request, ...rest)) as Promise<Response>;
  };
}
