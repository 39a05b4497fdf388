import assert from 'node:assert/strict';
import { type Browser, chromium, type Page } from 'playwright-core';
import { test } from 'uvu';
import { chromiumPath as executablePath } from '../../support/chromium-path.js';

let browser: Browser | undefined;

test.after(() => browser?.close());

/** A test with a fresh page, which also fails if the page logs an error or reaches beyond this machine. */
export function pageTest(title: string, body: (page: Page) => Promise<void>): void {
  if (executablePath === undefined) {
    console.warn(`Skipped, as chromium is neither on PATH nor in CHROMIUM_PATH: ${title}`);
    return test.skip(title);
  }
  test(title, async () => {
    browser ??= await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
    const page = await browser.newPage({ viewport: { width: 1280, height: 760 }, colorScheme: 'light' });
    // Only ends a wait that would never end, and so leaves room for a busy machine.
    page.setDefaultTimeout(60_000);
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(String(error)));
    page.on('console', (message) => {
      // A poll may be under way when a test stops its server.
      if (message.type() === 'error' && !/\/api\/(activity|durable)$/.test(message.location().url))
        faults.push(message.text());
    });
    page.on('request', (request) => {
      if (!/^(file:|data:|http:\/\/127\.0\.0\.1:)/.test(request.url())) faults.push(`loaded ${request.url()}`);
    });
    try {
      await body(page);
      assert.deepEqual(faults, []);
    } finally {
      await page.close();
    }
  });
}
