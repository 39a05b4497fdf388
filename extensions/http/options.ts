import type { IncomingMessage } from 'node:http';
import type { TypeRef } from 'sinter';
import type { SessionId } from './beans.js';

/** The options of `http`. */
export interface HttpOptions<Request = IncomingMessage> {
  /** Gives the request's session id, or nothing if it has none. By default no request has a session. */
  readonly session?: (request: Request) => SessionId | undefined | null;
  /** Ends a session after this many milliseconds without a request. The default is 30 minutes. */
  readonly idleTimeout?: number;
  /** Ends the least recently used idle sessions beyond this many. The default is 10,000. */
  readonly maxSessions?: number;
}

/** The options of `requestScope` and `fastifyRequestScope`. `Request` is the framework's request object. */
export interface RequestScopeOptions<Request = IncomingMessage> {
  /** Asynchronous request-scoped beans to create before the handler runs. The default is none. */
  readonly prepare?: readonly TypeRef[];
  /** Takes the place of the `session` option of `http` for the requests that come through here. */
  readonly session?: HttpOptions<Request>['session'];
}

export function checkSessionOption(session: unknown, caller: string): void {
  if (session === undefined || typeof session === 'function') return;
  throw new TypeError(`${caller}: session must be a function from the request to its session id.`);
}
