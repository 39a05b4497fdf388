import type { IncomingMessage } from 'node:http';
import { ContextNotActiveError, RequestScoped, Singleton } from 'sinter';
import { AfterBeanDiscovery, checkOptionNames, defineExtension, keyedContext, type Extension } from 'sinter/spi';
import { HttpRequest, HttpResponse, SessionScoped, Sessions, type SessionId } from './beans.js';
import { Exchange } from './exchange.js';
import { links, type HttpLink } from './link.js';
import { checkSessionOption, type HttpOptions } from './options.js';

/** The extension behind `HttpRequest`, `HttpResponse`, `SessionScoped` and `Sessions`. */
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
      const link: HttpLink = { sessions, session: options.session };
      links.set(manager, link);
      event.addContext(sessions);
      event
        .addBean()
        .addType(Sessions)
        .scope(Singleton)
        .produceWith(() => sessions);
      event
        .addBean()
        .addType(Exchange)
        .scope(RequestScoped)
        .produceWith(() => link.opening ?? noExchange());
      event
        .addBean()
        .addType(HttpRequest)
        .scope(RequestScoped)
        .produceWith([Exchange], ({ request }) => request);
      event
        .addBean()
        .addType(HttpResponse)
        .scope(RequestScoped)
        .produceWith([Exchange], ({ response }) => response);
    });
  });
}

function noExchange(): never {
  throw new ContextNotActiveError(
    'HttpRequest and HttpResponse exist only in a request that requestScope() or fastifyRequestScope() opened. ' +
      'Async observers, @Asynchronous methods and runInRequest() have requests of their own: pass them the values they need.',
  );
}
