import { once } from 'node:events';
import { Agent, createServer, request, type Server } from 'node:http';
import http2 from 'node:http2';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import connect from 'connect';
import express from 'express';
import express4 from 'express4';
import Fastify from 'fastify';
import Koa from 'koa';
import type { Container } from 'sinter';
import { fastifyRequestScope, holdRequest, http2RequestScope, koaRequestScope, requestScope } from 'sinter/http';

/** Gets the request's body, and gives the response's. */
export type Handler = (body: string) => Promise<string>;
type Options = Parameters<typeof requestScope>[1] & Parameters<typeof fastifyRequestScope>[1];
type Framework = (container: Container, handler: Handler, options?: Options) => Promise<Server>;

/** With plain listeners, which is how a body parser loses the context. */
function parseBody(req, done) {
  let body = '';
  req.on('data', (chunk) => (body += chunk)).on('end', () => done(body));
}

const readBody = (req) => new Promise<string>((resolve, reject) => parseBody(req.on('error', reject), resolve));

function answerError(error, _req, res, _next) {
  res.statusCode = error.status ?? 500;
  res.end(error.message);
}

const plain =
  (create, middleware): Framework =>
  async (container, handler, options) => {
    const scope = middleware(container, options);
    return create((req, res) =>
      scope(req, res, async (error) => {
        try {
          if (error) throw error;
          res.end(await handler(await readBody(req)));
        } catch (failure) {
          answerError(failure, req, res, undefined);
        }
      }),
    );
  };

const onExpress =
  (create): Framework =>
  async (container, handler, options) => {
    const app = create();
    app.use(requestScope(container, options), create.text());
    app.post(
      '/',
      holdRequest(async (req, res) => res.send(await handler(req.body))),
    );
    app.use(answerError);
    return createServer(app);
  };

const onFastify =
  (settings): Framework =>
  async (container, handler, options) => {
    const app = Fastify(settings);
    await app.register(fastifyRequestScope(container, options));
    app.setErrorHandler((error, _request, reply) => reply.code(error.status ?? 500).send(error.message));
    app.post('/', ({ body }) => handler(body));
    await app.ready();
    return app.server;
  };

/** The same application on each framework. A failure is answered with its status, or 500, and its message. */
export const frameworks: Record<string, Framework> = {
  'node:http': plain(createServer, requestScope),
  Connect: async (container, handler, options) => {
    const app = connect();
    app.use(requestScope(container, options));
    app.use((req, _res, next) =>
      parseBody(req, (body) => {
        req.body = body;
        next();
      }),
    );
    app.use(holdRequest(async (req, res) => res.end(await handler(req.body))));
    app.use(answerError);
    return createServer(app);
  },
  Express: onExpress(express),
  Fastify: onFastify({}),
};

/** With those that the tests of load leave out. Only `listen` can reach the servers for HTTP/2. */
export const allFrameworks: Record<string, Framework> = {
  ...frameworks,
  'Express 4': onExpress(express4),
  'node:http2': plain(http2.createServer, http2RequestScope),
  'Fastify on HTTP/2': onFastify({ http2: true }),
  Koa: async (container, handler, options) => {
    const app = new Koa();
    app.use((ctx, next) =>
      next().catch((error) => Object.assign(ctx, { status: error.status ?? 500, body: error.message })),
    );
    app.use(koaRequestScope(container, options));
    app.use(async (ctx) => (ctx.body = await handler(await readBody(ctx.req))));
    return createServer(app.callback());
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

function postOverHttp2(session: http2.ClientHttp2Session, body: string, options = {}) {
  const { headers, method = 'POST', path = '/', signal } = options;
  const stream = session.request(
    { ':method': method, ':path': path, 'content-type': 'text/plain', ...headers },
    { signal },
  );
  if (method === 'POST') setImmediate(() => stream.end(body));
  return new Promise<{ status: number; text: string }>((resolve, reject) => {
    const answer = { status: 0, text: '' };
    stream.on('response', (head) => (answer.status = head[':status'])).on('data', (chunk) => (answer.text += chunk));
    stream.on('error', reject).on('close', () => resolve(answer));
  });
}

/** Listens on a free loopback port until it is disposed of. */
export async function listen(server: Server, maxSockets = Infinity) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const agent = new Agent({ keepAlive: true, maxSockets });
  const session = 'updateSettings' in server ? http2.connect(`http://127.0.0.1:${port}`) : undefined;
  return {
    port,
    post: (body = '-', options = {}) =>
      session ? postOverHttp2(session, body, options) : post(port, body, { agent, ...options }),
    async [Symbol.asyncDispose]() {
      agent.destroy();
      if (session) session.destroy();
      else server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

export async function until(condition: () => unknown) {
  for (const deadline = Date.now() + 30_000; !(await condition()); await sleep(2)) {
    if (Date.now() > deadline) throw new Error(`Never true: ${condition.toString()}`);
  }
}
