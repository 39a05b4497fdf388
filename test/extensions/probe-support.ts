import { once } from 'node:events';
import { createServer, request, type RequestListener, type RequestOptions } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { probe, type ProbeOptions } from 'sinter/probe';
import sound, { Checkout } from './probe-apps/sound.js';

/** The sample application, running with Probe on a free port. */
export async function probed(options: ProbeOptions = {}, bootstrap = sound()) {
  const inspector = probe({ port: 0, ...options });
  const container = await bootstrap.extensions(inspector).initialize();
  const url = inspector.url!;
  return {
    inspector,
    container,
    url,
    order: (card: string) => container.runInRequest(() => container.get(Checkout).finish(card)),
    activity: async () => JSON.parse((await ask(`${url}api/activity`)).body),
    [Symbol.asyncDispose]: () => container.close(),
  };
}

/** An application's own server. */
export async function listen(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  return {
    port,
    url: `http://127.0.0.1:${port}`,
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
}

/** Unlike `fetch`, this can set the Host header. */
export async function ask(url: string, options: RequestOptions = {}) {
  const [response] = await once(request(url, { agent: false, ...options }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

/** The data that a page carries. */
export function dataOf(html: string) {
  return JSON.parse(/id="probe-data">(.*?)<\/script>/s.exec(html)![1]!);
}
