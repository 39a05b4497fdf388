import type { IncomingMessage } from 'node:http';
import { Exchange } from './exchange.js';

type Handler = (this: unknown, ...args: never[]) => unknown;

interface Request {
  readonly raw: IncomingMessage;
  readonly server: object;
}

interface Reply {
  send(...args: unknown[]): unknown;
}

/** A link in the chain of a Fastify instance's error handlers. Its prototype is the next. */
interface ErrorHandlerLink {
  func?: Handler;
}

/** The part of a Fastify instance through which handlers are found. */
export interface HandlerHost {
  addHook(name: 'onRoute', hook: (route: { handler: Handler; errorHandler?: Handler }) => void): void;
  addHook(name: 'onError', hook: (request: Request, reply: Reply, error: unknown, done: () => void) => void): void;
  setNotFoundHandler(this: unknown, ...args: unknown[]): unknown;
}

const holding = new WeakSet<Handler>();
/** Ends the wait of a failed request for its error handler. */
const awaitingHandler = new WeakMap<Request, () => void>();

/** Makes the handlers, error handlers and not-found handlers of a Fastify instance keep their request open. */
export function holdHandlers(fastify: HandlerHost): void {
  fastify.addHook('onRoute', (route) => {
    route.handler = held(route.handler, 0);
    if (typeof route.errorHandler === 'function') route.errorHandler = held(route.errorHandler, 1);
  });
  fastify.addHook('onError', (request, reply, _error, done) => {
    holdErrorHandlers(request.server);
    holdUntilHandled(request, reply);
    done();
  });
  // oxlint-disable-next-line typescript/unbound-method -- child instances inherit it, and are its `this`
  const { setNotFoundHandler } = fastify;
  fastify.setNotFoundHandler = function (...args) {
    const wrapped = args.map((arg) => (typeof arg === 'function' ? held(arg as Handler, 0) : arg));
    return setNotFoundHandler.apply(this, wrapped);
  };
}

function held(handler: Handler, requestAt: number): Handler {
  const wrapper: Handler = function (...args) {
    const [request, reply] = args.slice(requestAt) as unknown as [Request, Reply];
    awaitingHandler.get(request)?.();
    const result = handler.apply(this, args);
    // A reply is a thenable for the end of the response, which is waited for anyway.
    return result === reply ? result : (Exchange.of(request.raw)?.hold(result) ?? result);
  };
  holding.add(wrapper);
  return wrapper;
}

/** No hook tells of an error handler, and one may be set before the plugin, so they are wrapped where Fastify keeps them. */
function holdErrorHandlers(server: object): void {
  for (let owner: object | null = server; owner; owner = Object.getPrototypeOf(owner) as object | null) {
    const key = Object.getOwnPropertySymbols(owner).find(({ description }) => description === 'fastify.errorHandler');
    if (key) return holdChain(Reflect.get(server, key) as ErrorHandlerLink);
  }
}

function holdChain(link: ErrorHandlerLink): void {
  const next = Object.getPrototypeOf(link) as ErrorHandlerLink | null;
  // The last link is Fastify's default, which is synchronous and shared by every application.
  if (!link.func || !next?.func) return;
  if (!holding.has(link.func)) link.func = held(link.func, 1);
  holdChain(next);
}

/** Async `onError` hooks lie between a failure and its handler. Fastify's default handler shows only by sending. */
function holdUntilHandled(request: Request, reply: Reply): void {
  const handled = new Promise<void>((resolve) => {
    awaitingHandler.set(request, resolve);
    const send = reply.send.bind(reply);
    reply.send = (...args) => {
      resolve();
      return send(...args);
    };
  });
  void Exchange.of(request.raw)?.hold(handled);
}
