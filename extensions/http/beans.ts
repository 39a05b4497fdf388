import type { IncomingMessage, ServerResponse } from 'node:http';
import { scope, token } from 'sinter';

/** Node's request object. Under Express it is Express's `req`, and under Fastify it is `request.raw`. */
export type HttpRequest = IncomingMessage;
/** Injects a proxy of the current request. */
export const HttpRequest = token<HttpRequest>('HttpRequest');

/** Node's response object. Under Express it is Express's `res`, and under Fastify it is `reply.raw`. */
export type HttpResponse = ServerResponse;
/** Injects a proxy of the current response. */
export const HttpResponse = token<HttpResponse>('HttpResponse');

/** One instance for each session id, handed out as a proxy. Instances live in this process only. */
export const SessionScoped = scope('SessionScoped', { normal: true, inherited: true, requires: 'http' });

/** What identifies a session. */
export type SessionId = string | number;

/** The sessions that this process knows. */
export interface Sessions {
  /** How many there are now. */
  readonly size: number;
  /** Runs `work` with a session's beans, for code that no HTTP request leads to. */
  run<T>(id: SessionId, work: () => T): T;
  /** Destroys a session's beans, as at logout. Requests that are running in it keep them until they end. */
  end(id: SessionId): Promise<void>;
}

/** Injects the sessions. */
export const Sessions = token<Sessions>('Sessions');

/** The `Request` of the Fetch standard, as the server passed it to the handler. */
export type FetchRequest = Request;
/** Injects a proxy of the current request under `sinter/fetch`. The extension `http()` of `sinter/http` supplies it. */
export const FetchRequest = token<FetchRequest>('FetchRequest');
