import { once } from 'node:events';
import { Agent, createServer, request, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import connect from 'connect';
import express from 'express';
import Fastify from 'fastify';
import type { Container } from 'sinter';
import { fastifyRequestScope, holdRequest, requestScope } from 'sinter/http';

/** Gets the request's body, and gives the response's. */
export type Handler = (body: string) => Promise<string>;
type Options = Parameters<typeof requestScope>[1] & Parameters<typeof fastifyRequestScope>[1];
type Framework = (container: Container, handler: Handler, options?: Options) => Promise<Server>;

/** With plain listeners, which is how a body parser loses the context. */
function parseBody(req, done) {
  let body = '';
  req.on('data', (chunk) => (body += chunk)).on('end', () => done(body));
}

function answerError(error, _req, res, _next) {
  res.statusCode = 500;
  res.end(error.message);
}

/** The same application on each framework. A failure is answered with 500 and its message. */
export const frameworks: Record<string, Framework> = {
  'node:http': async (container, handler, options) => {
    const scope = requestScope(container, options);
    return createServer((req, res) =>
      scope(req, res, async (error) => {
        try {
          if (error) throw error;
          const body = await new Promise<string>((resolve, reject) => parseBody(req.on('error', reject), resolve));
          res.end(await handler(body));
        } catch (failure) {
          answerError(failure, req, res, undefined);
        }
      }),
    );
  },
  Connect: async (container, handler, options) => {
    const app = connect();
    app.use(requestScope(container, options));
    app.use((req, _res, next) =>
      parseBody(req, (body) => {
        req.body = body;
        next();
      }),
    );
    app.use(holdRequest((req, res, next) => handler(req.body).then((text) => res.end(text), next)));
    app.use(answerError);
    return createServer(app);
  },
  Express: async (container, handler, options) => {
    const app = express();
    app.use(requestScope(container, options), express.text());
    app.post(
      '/',
      holdRequest(async (req, res) => res.send(await handler(req.body))),
    );
    app.use(answerError);
    return createServer(app);
  },
  Fastify: async (container, handler, options) => {
    const app = Fastify();
    await app.register(fastifyRequestScope(container, options));
    app.setErrorHandler((error, _request, reply) => reply.code(500).send(error.message));
    app.post('/', ({ body }) => handler(body));
    await app.ready();
    return app.server;
  },
};

/** Posts text to a port on loopback. */
export function post(port: number, body: string, options = {}) {
  const { headers, ...rest } = options;
  const outgoing = request({
    host: '127.0.0.1',
    port,
    method: 'POST',
    headers: { 'content-type': 'text/plain', ...headers },
    ...rest,
  });
  const answer = new Promise<{ status: number; text: string }>((resolve, reject) => {
    outgoing.on('error', reject).on('response', (response) => {
      parseBody(response.on('error', reject), (text) => resolve({ status: response.statusCode, text }));
    });
  });
  // In two parts, so that the body arrives after the middleware has run.
  outgoing.flushHeaders();
  setImmediate(() => outgoing.end(body));
  return answer;
}

/** Listens on a free loopback port until it is disposed of. */
export async function listen(server: Server, maxSockets = Infinity) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const agent = new Agent({ keepAlive: true, maxSockets });
  return {
    port,
    post: (body = '-', options = {}) => post(port, body, { agent, ...options }),
    async [Symbol.asyncDispose]() {
      agent.destroy();
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}

export async function until(condition: () => unknown) {
  for (const deadline = Date.now() + 30_000; !(await condition()); await sleep(2)) {
    if (Date.now() > deadline) throw new Error(`Never true: ${condition.toString()}`);
  }
}
