import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { serving } from '../../support/serving.js';
import { APP_OUTPUT, assertRequestScope, documented, installSetup, linesOf } from '../../support/setups.js';

const SHARED = ['app.ts', 'server.ts', 'plain.cjs'];
const bun = await installSetup('test/slow/setups/bun', ...SHARED);
const deno = await installSetup('test/slow/setups/deno', ...SHARED);
const workerd = await installSetup('test/slow/setups/workerd', 'server.ts');
process.env.DENO_DIR = join(deno.dir, '.deno');

for (const [name, project, flags] of [
  ['bun', bun, ['--no-install']],
  ['deno', deno, ['--cached-only', '--allow-read', '--allow-net=127.0.0.1']],
] as const) {
  const output = async (file: string) =>
    linesOf(await project.succeed(project.bin(name), ['run', ...flags, file], { env: { NO_COLOR: '1' } }));

  test(`${name} runs TypeScript with decorators`, async () => assert.deepEqual(await output('app.ts'), APP_OUTPUT));

  test(`${name} gives require and import one copy`, async () => {
    assert.deepEqual(await output('plain.cjs'), ['hello true']);
  });

  test(`${name} serves requests in a request scope`, async () => {
    await serving(project, project.bin(name), ['run', ...flags, 'serve.ts', '$PORT'], assertRequestScope);
  });
}

test("bun with the manual's tsconfig.json", async () => {
  bun.write({ 'tsconfig.json': documented('tsconfig.json') });
  assert.deepEqual(linesOf(await bun.succeed(bun.bin('bun'), ['run', '--no-install', 'app.ts'])), APP_OUTPUT);
});

/** Bundles with the export conditions that Wrangler uses. */
async function serveWorker(entry: string, config: string, use: (url: string) => Promise<void>) {
  const flags = ['--bundle', '--format=esm', '--target=es2022', '--conditions=workerd,worker,browser'];
  await workerd.succeed(workerd.bin('esbuild'), [entry, ...flags, '--external:node:*', '--outfile=worker.js']);
  await serving(workerd, workerd.bin('workerd'), ['serve', config, '--socket-addr', 'http=127.0.0.1:$PORT'], use);
}

test('workerd with nodejs_compat serves requests in a request scope', async () => {
  await serveWorker('server.ts', 'config.capnp', assertRequestScope);
});

test('workerd without nodejs_compat runs the rest, and names the flag for a request', async () => {
  const config = readFileSync(join(workerd.dir, 'config.capnp'), 'utf8');
  workerd.write({ 'bare.capnp': config.replace('"nodejs_compat"', '') });
  await serveWorker('no-requests.ts', 'bare.capnp', async (url) => {
    const { greeting, refusal } = await (await fetch(url)).json();
    assert.equal(greeting, 'hello');
    assert.match(refusal, /nodejs_compat/);
  });
});

test.run();
