import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

const LOOPBACK = '127.0.0.1';

export interface OwnServer {
  readonly url: string;
  close(): Promise<void>;
}

/** Serves on the loopback interface only. */
export async function serve(port: number, listener: RequestListener): Promise<OwnServer> {
  const server = createServer(listener).listen(port, LOOPBACK);
  try {
    await once(server, 'listening');
  } catch (cause) {
    const advice = 'Choose another port, or 0 for any free one.';
    throw new Error(`Probe could not listen on ${LOOPBACK}:${port}. ${advice}`, { cause });
  }
  const bound = server.address() as AddressInfo;
  return {
    url: `http://${bound.address}:${bound.port}/`,
    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
    },
  };
}
