import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const waitingForSocket = new WeakMap<Socket, Set<() => void>>();

/** Whether the response is complete or its client has gone away. */
export function isOver(request: IncomingMessage, response: ServerResponse): boolean {
  return response.writableFinished || response.destroyed || request.socket.destroyed;
}

/** Resolves when the response is complete or its client has gone away. */
export function whenOver(request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (isOver(request, response)) return Promise.resolve();
  return new Promise((resolve) => {
    // A pipelined response that still waits for its turn on the socket is not told when that closes.
    const waiting = response.socket === null ? listenersOf(request.socket) : undefined;
    const done = (): void => {
      waiting?.delete(done);
      resolve();
    };
    waiting?.add(done);
    response.once('finish', done).once('close', done);
  });
}

/** One real listener serves them all, since Node warns about a socket with more than ten. */
function listenersOf(socket: Socket): Set<() => void> {
  const known = waitingForSocket.get(socket);
  if (known) return known;
  const listeners = new Set<() => void>();
  waitingForSocket.set(socket, listeners);
  socket.once('close', () => listeners.forEach((listener) => listener()));
  return listeners;
}
