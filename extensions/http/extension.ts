import type { IncomingMessage } from 'node:http';
import { ContextNotActiveError, RequestScoped, Singleton, type Token } from 'sinter';
import { AfterBeanDiscovery, checkOptionNames, defineExtension, type Extension } from 'sinter/spi';
import { FetchRequest, HttpRequest, HttpResponse, Sessions } from './beans.js';
import { ConversationContext } from './conversations/context.js';
import { Conversation } from './conversations/conversation.js';
import { ConversationHandle } from './conversations/handle.js';
import { links, RequestObjects, type HttpLink } from './link.js';
import { checkDuration, checkIdOptions, checkLimit, type HttpOptions } from './options.js';
import { SessionContext } from './sessions.js';

const OPTION_NAMES: readonly (keyof HttpOptions)[] = [
  'session',
  'idleTimeout',
  'maxSessions',
  'conversation',
  'conversationTimeout',
  'conversationBusyTimeout',
  'maxConversations',
];

const NODE_ONLY =
  'HttpRequest and HttpResponse exist only in a request that requestScope(), fastifyRequestScope() or koaRequestScope() opened.';
const FETCH_ONLY = 'FetchRequest exists only in a request that withRequestScope() or honoRequestScope() opened.';

/** The extension behind `HttpRequest`, `HttpResponse`, `FetchRequest`, sessions and conversations. */
export function http<Request = IncomingMessage>(options: HttpOptions<Request> = {}): Extension {
  checkOptionNames(options, OPTION_NAMES, 'http()');
  checkIdOptions(options, 'http()');
  const { session, idleTimeout = 30 * 60_000, maxSessions = 10_000 } = options;
  const { conversation, conversationTimeout = 10 * 60_000, conversationBusyTimeout = 10_000 } = options;
  const { maxConversations = 20 } = options;
  checkDuration(idleTimeout, 'http(): idleTimeout');
  checkDuration(conversationTimeout, 'http(): conversationTimeout');
  checkDuration(conversationBusyTimeout, 'http(): conversationBusyTimeout');
  checkLimit(maxSessions, 'http(): maxSessions');
  checkLimit(maxConversations, 'http(): maxConversations');

  return defineExtension('http', (on) => {
    on(AfterBeanDiscovery, (event, manager) => {
      const sessions = new SessionContext({ idleTimeout, maxKeys: maxSessions });
      const conversations = new ConversationContext(sessions, {
        timeout: conversationTimeout,
        busyTimeout: conversationBusyTimeout,
        maxPerSession: maxConversations,
      });
      const link: HttpLink = { sessions, conversations, options: { session, conversation } };
      links.set(manager, link);
      event.addContext(sessions);
      event.addContext(conversations);
      addBeans(event, link);
    });
  });
}

function addBeans(event: AfterBeanDiscovery, link: HttpLink): void {
  const addSingleton = <T>(type: Token<T>, value: T): void => {
    event
      .addBean()
      .addType(type)
      .scope(Singleton)
      .produceWith(() => value);
  };
  const addRequestObject = <T>(
    type: Token<T>,
    pick: (objects: RequestObjects) => T | undefined,
    rule: string,
  ): void => {
    event
      .addBean()
      .addType(type)
      .scope(RequestScoped)
      .produceWith([RequestObjects], (objects) => pick(objects) ?? missing(rule));
  };
  addSingleton(Sessions, link.sessions.keys);
  addSingleton(Conversation, new ConversationHandle(link.conversations));
  event
    .addBean()
    .addType(RequestObjects)
    .scope(RequestScoped)
    .produceWith(() => link.opening ?? {});
  addRequestObject(HttpRequest, ({ request }) => request, NODE_ONLY);
  addRequestObject(HttpResponse, ({ response }) => response, NODE_ONLY);
  addRequestObject(FetchRequest, ({ fetchRequest }) => fetchRequest, FETCH_ONLY);
}

function missing(rule: string): never {
  throw new ContextNotActiveError(
    `${rule} Async observers, @Asynchronous methods and runInRequest() have requests of their own: pass them the values they need.`,
  );
}
