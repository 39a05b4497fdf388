import type { IncomingMessage } from 'node:http';
import { ContextNotActiveError, RequestScoped, Singleton } from 'sinter';
import { AfterBeanDiscovery, checkOptionNames, defineExtension, keyedContext, type Extension } from 'sinter/spi';
import { FetchRequest, HttpRequest, HttpResponse, SessionScoped, Sessions, type SessionId } from './beans.js';
import { links, RequestObjects, type HttpLink } from './link.js';
import { checkSessionOption, type HttpOptions } from './options.js';

const NODE_ONLY =
  'HttpRequest and HttpResponse exist only in a request that requestScope(), fastifyRequestScope() or koaRequestScope() opened.';
const FETCH_ONLY = 'FetchRequest exists only in a request that withRequestScope() or honoRequestScope() opened.';

/** The extension behind `HttpRequest`, `HttpResponse`, `FetchRequest`, `SessionScoped` and `Sessions`. */
export function http<Request = IncomingMessage>(options: HttpOptions<Request> = {}): Extension {
  checkOptionNames(options, ['session', 'idleTimeout', 'maxSessions'], 'http()');
  checkSessionOption(options.session, 'http()');
  const { idleTimeout = 30 * 60_000, maxSessions = 10_000 } = options;
  if (typeof idleTimeout !== 'number' || !(idleTimeout > 0)) {
    throw new TypeError('http(): idleTimeout must be a positive number of milliseconds.');
  }
  if (maxSessions !== Infinity && !(Number.isInteger(maxSessions) && maxSessions > 0)) {
    throw new TypeError('http(): maxSessions must be a positive whole number.');
  }
  return defineExtension('http', (on) => {
    on(AfterBeanDiscovery, (event, manager) => {
      const sessions = keyedContext<SessionId>(SessionScoped, {
        idleTimeout,
        maxKeys: maxSessions,
        activationHint:
          'use it in a request for which the option { session: (request) => id } of http() or requestScope() finds an id',
      });
      const link: HttpLink = { sessions, options: { ...options } };
      links.set(manager, link);
      event.addContext(sessions);
      event
        .addBean()
        .addType(Sessions)
        .scope(Singleton)
        .produceWith(() => sessions);
      event
        .addBean()
        .addType(RequestObjects)
        .scope(RequestScoped)
        .produceWith(() => link.opening ?? {});
      event
        .addBean()
        .addType(HttpRequest)
        .scope(RequestScoped)
        .produceWith([RequestObjects], ({ request }) => request ?? missing(NODE_ONLY));
      event
        .addBean()
        .addType(HttpResponse)
        .scope(RequestScoped)
        .produceWith([RequestObjects], ({ response }) => response ?? missing(NODE_ONLY));
      event
        .addBean()
        .addType(FetchRequest)
        .scope(RequestScoped)
        .produceWith([RequestObjects], ({ fetchRequest }) => fetchRequest ?? missing(FETCH_ONLY));
    });
  });
}

function missing(rule: string): never {
  throw new ContextNotActiveError(
    `${rule} Async observers, @Asynchronous methods and runInRequest() have requests of their own: pass them the values they need.`,
  );
}
