import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Container } from 'sinter';
import { holdHandlers, type HandlerHost } from './fastify-handlers.js';
import { NodeGate } from './node-gate.js';
import type { RequestScopeOptions } from './options.js';

/** The part of Fastify's request that is known without Fastify's types. Annotate `session`'s parameter for the rest. */
export interface FastifyRequestLike {
  readonly raw: IncomingMessage;
  readonly headers: IncomingMessage['headers'];
}

interface Reply {
  readonly raw: ServerResponse;
  code(status: number): Reply;
  headers(values: object): Reply;
  send(body: string): unknown;
}

interface Hooks<Request> {
  addHook(name: 'onRequest', hook: (request: Request, reply: Reply, done: (error?: unknown) => void) => void): void;
}

/**
 * A Fastify plugin that does what `requestScope` does. Await its registration before adding routes: the beans of a
 * request then last until its async handler and error handlers have returned, even if the client leaves first.
 */
export function fastifyRequestScope<Request extends FastifyRequestLike = FastifyRequestLike>(
  container: Container,
  options: RequestScopeOptions<Request> = {},
): (fastify: object) => Promise<void> {
  const gate = new NodeGate(container, options, 'fastifyRequestScope()');
  const plugin = async (fastify: object): Promise<void> => {
    const hooks = fastify as Hooks<Request>;
    hooks.addHook('onRequest', (source, reply, next) => {
      const refuse = (headers: object): unknown => reply.code(503).headers(headers).send('Service Unavailable');
      void gate.admit({ source, request: source.raw, response: reply.raw, next, refuse });
    });
    holdHandlers(fastify as HandlerHost);
  };
  // Without skip-override the hooks would apply inside the plugin only, where there are no routes.
  return Object.assign(plugin, { [Symbol.for('skip-override')]: true, [Symbol.for('fastify.display-name')]: 'sinter' });
}
