import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import type { Container } from 'sinter';
import { Exchange, isThenable } from './exchange.js';
import { NodeGate } from './node-gate.js';
import type { RequestScopeOptions } from './options.js';

/** Middleware as Express and Connect take it. Under plain `node:http`, `next` is the handler. */
export type Middleware<Request = IncomingMessage> = (
  request: Request,
  response: ServerResponse,
  next: (error?: unknown) => unknown,
) => void;

/**
 * Middleware that gives each request a request context. That ends once the response is complete or the client has
 * gone, and a promise returned by `next` has settled. While the container is closing the answer is 503.
 */
export function requestScope<Request extends IncomingMessage = IncomingMessage>(
  container: Container,
  options: RequestScopeOptions<Request> = {},
): Middleware<Request> {
  const gate = new NodeGate(container, options, 'requestScope()');
  return (request, response, next) => {
    if (typeof next !== 'function') {
      throw new TypeError(
        'requestScope() needs a handler to go on to: (req, res) => scope(req, res, () => handle(req, res)).',
      );
    }
    const refuse = (headers: Record<string, string>): void => {
      response.writeHead(503, { ...headers, 'content-type': 'text/plain' });
      response.end('Service Unavailable');
    };
    void gate.admit({ source: request, request, response, next, refuse });
  };
}

/** `requestScope` with the types of `node:http2`, whose request and response are classes of their own. */
export function http2RequestScope(
  container: Container,
  options: RequestScopeOptions<Http2ServerRequest> = {},
): (request: Http2ServerRequest, response: Http2ServerResponse, next: (error?: unknown) => unknown) => void {
  return requestScope(container, options as never) as never;
}

/**
 * Wraps an async Express or Connect handler so that its request's beans last until it returns, even if the client
 * leaves or the response is sent before that. These frameworks don't tell middleware when a handler is done.
 * A rejection goes to the error handlers.
 */
export function holdRequest<Handler extends (...args: never[]) => unknown>(handler: Handler): Handler {
  if (typeof handler !== 'function') {
    throw new TypeError('holdRequest() takes a handler: holdRequest(async (req, res) => {}).');
  }
  // Both frameworks know an error handler by its four parameters, of which the request is the second.
  const { length } = handler;
  const held = function (this: unknown, ...args: never[]): unknown {
    // A handler for app.param() may have four parameters too.
    const requestAt = length === 4 && !Exchange.of(args[0]!) ? 1 : 0;
    const result = forwardRejection(handler.apply(this, args), args[requestAt + 2]);
    return Exchange.of(args[requestAt]!)?.hold(result) ?? result;
  };
  return Object.defineProperty(held, 'length', { value: length }) as Handler;
}

/** Connect and Express 4 ignore what a handler returns. Express 5 must then not see the rejection a second time. */
function forwardRejection(result: unknown, next: unknown): unknown {
  if (!isThenable(result) || typeof next !== 'function') return result;
  return Promise.resolve(result).catch((error: unknown) => {
    // Without an error, `next` would go on to the next handler.
    (next as (error: unknown) => void)(error || new Error('A handler rejected without a reason.'));
  });
}
