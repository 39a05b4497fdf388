import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { chromiumPath } from './chromium-path.js';

/** Serves a built site under a policy that forbids eval, and gives what its page logs up to the line `last`. */
export async function logOfPage(site: string, last: string): Promise<string[]> {
  const server = createServer((request, response) => {
    const path = request.url === '/' ? 'index.html' : request.url!;
    response.setHeader('content-security-policy', "script-src 'self'");
    response.setHeader('content-type', path.endsWith('.js') ? 'text/javascript' : 'text/html');
    readFile(join(site, path)).then(
      (body) => response.end(body),
      () => response.writeHead(404).end(),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const browser = await chromium.launch({ executablePath: chromiumPath! });
  try {
    const page = await browser.newPage();
    const lines: string[] = [];
    page.on('console', (message) => message.type() === 'log' && lines.push(message.text()));
    page.on('pageerror', (error) => lines.push(String(error)));
    await Promise.all([
      page.waitForEvent('console', (message) => message.text() === last),
      page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`),
    ]).catch(() => assert.fail(`The page did not get to "${last}". It logged:\n${lines.join('\n')}`));
    return lines;
  } finally {
    await browser.close();
    server.close();
  }
}
