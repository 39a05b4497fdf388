// Runs the shop twice on one folder. The first process is killed just after it has committed an order.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folder = await mkdtemp(join(tmpdir(), 'sinter-shop-'));

async function runShop(...args: string[]): Promise<void> {
  const shop = fork(new URL('process.ts', import.meta.url), [folder, ...args]);
  console.log(`Process ${shop.pid} starts.`);
  const [code, signal] = (await once(shop, 'exit')) as [number | null, string | null];
  console.log(signal ? `It was killed with ${signal}.\n` : `It has closed, with exit code ${code}.`);
  if (code) throw new Error('The shop failed.');
}

try {
  await runShop('crash');
  await runShop();
} finally {
  await rm(folder, { recursive: true, force: true });
}
