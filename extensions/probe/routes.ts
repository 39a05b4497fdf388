import type { IncomingMessage, ServerResponse } from 'node:http';
import { refusalOf } from './access.js';
import type { Settings } from './options.js';
import type { Session } from './session.js';
import { showError } from './text.js';

interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: string;
}

const text = (status: number, body: string): Reply => ({ status, type: 'text/plain', body });
const json = (value: unknown): Reply => ({ status: 200, type: 'application/json', body: JSON.stringify(value) });

/** A request's path and query. Express and Connect cut the mount point from `url`, and keep all in `originalUrl`. */
export function targetOf(request: IncomingMessage & { originalUrl?: string }): { path: string; query: string } {
  const [path = '', query = ''] = (request.originalUrl ?? request.url ?? '').split('?', 2);
  return { path, query };
}

export function isUnder(base: string, request: IncomingMessage): boolean {
  return `${targetOf(request).path}/`.startsWith(`${base}/`);
}

function route(
  request: IncomingMessage,
  base: string,
  settings: Settings,
  session: Session | undefined,
): Reply | Promise<Reply> {
  const refusal = refusalOf(request, settings);
  if (refusal !== undefined) return text(403, refusal);
  if (request.method !== 'GET' && request.method !== 'HEAD') return text(405, 'Probe is read-only.');
  if (session === undefined) return text(503, 'No running container has this probe() among its extensions.');

  const { path, query } = targetOf(request);
  switch (path) {
    case base:
    case `${base}/`:
      return { status: 200, type: 'text/html', body: session.page() };
    case `${base}/api/activity`:
      return json(session.activity());
    case `${base}/api/explain`: {
      const answer = session.explain(new URLSearchParams(query));
      return answer === undefined ? text(400, 'There is no such type or qualifier.') : json(answer);
    }
    case `${base}/api/durable`:
      return (
        session.queues?.state().then(json) ?? text(404, 'This container does not have durable() among its extensions.')
      );
    default:
      return text(404, `Not found. Probe is at ${base}/`);
  }
}

/** Answers one request for the page that is at the path `base`. A fault of Probe's never reaches the application. */
export function respond(
  response: ServerResponse,
  base: string,
  settings: Settings,
  session: Session | undefined,
): void {
  let reply: Reply | Promise<Reply>;
  try {
    reply = route(response.req, base, settings, session);
  } catch (error) {
    reply = text(500, showError(error));
  }
  if ('then' in reply) void reply.then((ready) => send(response, ready));
  else send(response, reply);
}

function send(response: ServerResponse, reply: Reply): void {
  // While the engine was being asked, the application may have answered with a timeout of its own.
  if (response.headersSent) return;
  response.writeHead(reply.status, {
    allow: 'GET, HEAD',
    'cache-control': 'no-store',
    // Replaces the application's policy, which would block the inline script. The page states the rest itself.
    'content-security-policy': "frame-ancestors 'none'",
    'content-type': `${reply.type}; charset=utf-8`,
    'cross-origin-resource-policy': 'same-origin',
    'x-content-type-options': 'nosniff',
  });
  response.end(reply.body);
}
