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
  /** The query parameter that holds the conversation id, or a function that gives the id. The default is `'cid'`. */
  readonly conversation?: string | ((request: Request) => string | undefined | null);
  /** Ends a conversation after this many milliseconds without a request. The default is 10 minutes. */
  readonly conversationTimeout?: number;
  /** How many milliseconds a request waits for another to leave its conversation. The default is 10,000. */
  readonly conversationBusyTimeout?: number;
  /** Ends the least recently used idle conversations beyond this many in one session. The default is 20. */
  readonly maxConversations?: number;
}

/** The options of `requestScope` and its like for other servers. `Request` is the framework's request or context. */
export interface RequestScopeOptions<Request = IncomingMessage> {
  /** Asynchronous request-scoped beans to create before the handler runs. The default is none. */
  readonly prepare?: readonly TypeRef[];
  /** Takes the place of the `session` option of `http` for the requests that come through here. */
  readonly session?: HttpOptions<Request>['session'];
  /** Takes the place of the `conversation` option of `http` for the requests that come through here. */
  readonly conversation?: HttpOptions<Request>['conversation'];
}

/** Timers fire at once beyond this. */
const MAX_DELAY = 2 ** 31 - 1;

/** Checks the options that say where a request's ids come from. */
export function checkIdOptions({ session, conversation }: RequestScopeOptions<never>, caller: string): void {
  if (session !== undefined && typeof session !== 'function') {
    throw new TypeError(`${caller}: session must be a function from the request to its session id.`);
  }
  const isName = typeof conversation === 'string' && conversation !== '';
  if (conversation !== undefined && typeof conversation !== 'function' && !isName) {
    throw new TypeError(
      `${caller}: conversation must be the name of a query parameter, or a function from the request to the id.`,
    );
  }
}

export function checkDuration(value: unknown, name: string): void {
  if (value === Infinity || (typeof value === 'number' && value > 0 && value <= MAX_DELAY)) return;
  throw new TypeError(`${name} must be a positive number of milliseconds, at most ${MAX_DELAY}, or Infinity.`);
}

export function checkLimit(value: unknown, name: string): void {
  if (value === Infinity || (Number.isInteger(value) && (value as number) > 0)) return;
  throw new TypeError(`${name} must be a positive whole number.`);
}
