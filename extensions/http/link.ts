import type { IncomingMessage, ServerResponse } from 'node:http';
import { token, type BeanManager } from 'sinter';
import type { ConversationContext } from './conversations/context.js';
import type { HttpOptions } from './options.js';
import type { SessionContext } from './sessions.js';

/** What the server made for one request: Node's pair of objects, or a Fetch request. */
export interface RequestObjects {
  readonly request?: IncomingMessage;
  readonly response?: ServerResponse;
  readonly fetchRequest?: Request;
}
export const RequestObjects = token<RequestObjects>('RequestObjects');

/** What the middleware shares with the extension of one container. */
export interface HttpLink {
  readonly sessions: SessionContext;
  readonly conversations: ConversationContext;
  readonly options: Pick<HttpOptions<never>, 'session' | 'conversation'>;
  /** The objects of the request whose context is being opened. It is set only for that synchronous moment. */
  opening?: RequestObjects;
}

/** A link is not a bean: nothing would inject it, so an extension that drops unused beans would veto it. */
export const links = new WeakMap<BeanManager, HttpLink>();
