// The shop with Probe mounted in it. PORT picks the port, which is 3000 by default.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { probe } from 'sinter/probe';
import shop from '../shop/app.js';
import { Catalogue, PriceList, RetryOnce, Storefront } from './storefront.js';

const inspector = probe({ title: 'shop', invocations: true });
const container = await shop()
  .beanClasses(Storefront, Catalogue, PriceList, RetryOnce)
  .extensions(inspector)
  .initialize();

async function serveShop(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const item = request.method === 'POST' ? /^\/buy\/(\w+)$/.exec(request.url ?? '')?.[1] : undefined;
  if (item === undefined && request.url !== '/') return void response.writeHead(404).end();
  try {
    const storefront = container.get(Storefront);
    const body = await container.runInRequest(() => (item === undefined ? storefront.shelf() : storefront.buy(item)));
    response
      .writeHead(200, { 'content-type': 'text/html' })
      .end(`<!doctype html><title>Shop</title><h1>Shop</h1>${body}`);
  } catch (error) {
    response.writeHead(error instanceof RangeError ? 404 : 500, { 'content-type': 'text/plain' }).end(String(error));
  }
}

const server = createServer((request, response) =>
  inspector.handler(request, response, () => inspector.bar(request, response, () => void serveShop(request, response))),
).listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
await once(server, 'listening');
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

// A few orders, one of which fails, so that the live views have something to show.
for (const item of ['teapot', 'piano', 'kettle'])
  await (await fetch(`${origin}/buy/${item}`, { method: 'POST' })).text();

console.log(`Shop   ${origin}/\nProbe  ${origin}/probe/\nCtrl+C stops it.`);
process.once('SIGINT', () => {
  server.close();
  server.closeAllConnections();
  void container.close();
});
