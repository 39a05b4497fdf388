import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import type { Container } from 'sinter';
import { NodeGate } from './node-gate.js';
import type { RequestScopeOptions } from './options.js';

/** The part of Koa's context that is known without Koa's types. Annotate `session`'s parameter for the rest. */
export interface KoaContextLike {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  readonly headers: IncomingMessage['headers'];
  status: number;
  body: unknown;
  set(headers: Record<string, string>): void;
}

/** Koa middleware that does what `requestScope` does. The options are called with Koa's context. */
export function koaRequestScope<Context extends KoaContextLike = KoaContextLike>(
  container: Container,
  options: RequestScopeOptions<Context> = {},
): (context: KoaContextLike, next: () => Promise<unknown>) => Promise<void> {
  const gate = new NodeGate(container, options, 'koaRequestScope()');
  // Koa answers only after its middleware has returned, so the request context outlasts this promise.
  return (context, next) =>
    new Promise((resolve, reject) => {
      const { req: request, res: response } = context;
      const proceed = async (...failure: [error?: unknown]): Promise<void> => {
        if (failure.length > 0) throw failure[0];
        await next();
        // Koa pipes a streamed body from outside the request. Listeners of the response run inside.
        response.once?.('pipe', (body: Readable) => {
          if (typeof body._read === 'function') body._read = container.bind(body._read.bind(body));
        });
      };
      const refuse = (headers: Record<string, string>): void => {
        context.status = 503;
        context.set(headers);
        context.body = 'Service Unavailable';
      };
      const handOn = (...failure: [error?: unknown]): Promise<void> => proceed(...failure).then(resolve, reject);
      gate.admit({ source: context as Context, request, response, next: handOn, refuse }).then(resolve, reject);
    });
}
