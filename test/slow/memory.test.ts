import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { test } from 'uvu';

/** What the program prints when it runs with a 64 MB heap. Its ballast is many times that, so a leak ends it. */
async function underHeapCap(program: string): Promise<unknown> {
  const file = fileURLToPath(new URL(`memory/${program}.js`, import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, ['--max-old-space-size=64', file], {
    timeout: 300_000,
  });
  return JSON.parse(stdout);
}

test('100,000 request contexts fit in a 64 MB heap', async () => {
  assert.deepEqual(await underHeapCap('requests'), { created: 100_000, destroyed: 100_000, failed: 10_000 });
});

test('1,000,000 dependent lookups of each kind fit in a 64 MB heap', async () => {
  assert.deepEqual(await underHeapCap('lookups'), { plain: 1_000_000, dropped: 1_000_000, destroyed: 1_000_000 });
});

test('1,000 boots and closes fit in a 64 MB heap', async () => {
  assert.deepEqual(await underHeapCap('boots'), { created: 1000, destroyed: 1000 });
});

test('10,000 children that come and go fit in a 64 MB heap', async () => {
  assert.deepEqual(await underHeapCap('children'), { created: 10_000, destroyed: 10_000, heard: 10_000 });
});

test.run();
