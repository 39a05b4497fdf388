import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ServerHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';

const waitingForSocket = new WeakMap<Socket, Set<() => void>>();

/** The stream under a response of `node:http2`. */
export function http2StreamOf(response: ServerResponse): ServerHttp2Stream | undefined {
  const { stream } = response as { stream?: ServerHttp2Stream };
  return typeof stream?.respond === 'function' ? stream : undefined;
}

/** Whether the response is complete or its client has gone away. */
export function isOver(request: IncomingMessage, response: ServerResponse): boolean {
  const stream = http2StreamOf(response);
  // Under HTTP/2 the response to HEAD counts as finished from the start, since it has no body to write.
  if (stream) return stream.closed || stream.destroyed;
  return Boolean(response.writableFinished || response.destroyed || request.socket?.destroyed);
}

/** Resolves when the response is complete or its client has gone away. */
export function whenOver(request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (isOver(request, response)) return Promise.resolve();
  return new Promise((resolve) => {
    const hasSocket = typeof request.socket?.once === 'function';
    const stream = http2StreamOf(response);
    // A pipelined response that still waits for its turn on the socket is not told when that closes.
    const waiting = response.socket === null && hasSocket ? listenersOf(request.socket) : undefined;
    const done = (): void => {
      waiting?.delete(done);
      resolve();
    };
    waiting?.add(done);
    // The response to HEAD is not told when its stream is cancelled.
    stream?.once('close', done);
    const hasEvents = typeof response.once === 'function';
    if (hasEvents) for (const event of ['finish', 'close']) response.once(event, done);
    if (!hasEvents || !(hasSocket || stream)) afterEnd(response, done);
  });
}

/** Serverless adapters make responses that no socket ever finishes. Their end is the call of `end`. */
function afterEnd(response: ServerResponse, done: () => void): void {
  const end = response.end.bind(response) as (...args: unknown[]) => ServerResponse;
  response.end = (...args: unknown[]) => {
    done();
    return end(...args);
  };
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

/**
 * Destroying an HTTP/2 stream without an error tells the client NO_ERROR, so it takes half a body for the whole.
 * Frameworks cut a failed response off in just that way, as is right for HTTP/1.
 */
export function failWhenCutOff(response: ServerResponse): void {
  const stream = http2StreamOf(response);
  if (!stream) return;
  const destroy = stream.destroy.bind(stream) as (error?: Error, ...rest: unknown[]) => ServerHttp2Stream;
  stream.destroy = (error?: Error, ...rest: unknown[]) => {
    const cutOff = !stream.closed && !response.writableEnded;
    return destroy(error ?? (cutOff ? new Error('The response was cut off before its end.') : undefined), ...rest);
  };
}
