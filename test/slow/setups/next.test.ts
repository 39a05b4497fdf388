// Runs examples/next, with the further routes of ./next.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { root } from '../../support/packed.js';
import { serving } from '../../support/serving.js';
import { APP_OUTPUT, eventually, installSetup, linesOf } from '../../support/setups.js';

const project = await installSetup('examples/next', 'app.ts');
cpSync(join(root, 'test/slow/setups/next'), project.dir, { recursive: true });
const next = project.bin('next');
const read = (file: string) => readFileSync(join(project.dir, file), 'utf8');
const [app, tsconfig] = [read('app.ts'), JSON.parse(read('tsconfig.json'))];

/** Nothing here bears on how code is compiled: it only stops Next.js from looking for updates. */
const QUIET = { agentRules: false, experimental: { agentUpgrade: false } };

function configure(config: object, compilerOptions: object, program: string) {
  project.write({
    'next.config.mjs': `export default ${JSON.stringify({ ...QUIET, ...config })};`,
    'tsconfig.json': JSON.stringify({
      ...tsconfig,
      compilerOptions: { ...tsconfig.compilerOptions, ...compilerOptions },
    }),
    'app.ts': program,
  });
}

const serve = (command: string, use: (url: string) => Promise<void>) =>
  serving(project, next, [command, '--hostname', '127.0.0.1', '--port', '$PORT'], use);
const textOf = async (url: string, init?: RequestInit) => (await fetch(url, init)).text();
const sign = (url: string, name: string) => textOf(`${url}/api/sign`, { method: 'POST', headers: { 'x-guest': name } });

async function assertBuildWorks(...flags: string[]) {
  await project.succeed(next, ['build', ...flags]);
  const { stdout } = await serve('start', async (url) => {
    assert.deepEqual([await sign(url, 'Ada'), await sign(url, 'Grace')], ['Welcome, Ada', 'Welcome, Grace']);
    assert.equal(await textOf(`${url}/api/guests`), '["Ada","Grace"]');
    assert.match(await textOf(url), /<p>Guests: Ada, Grace<\/p>/);
    assert.equal(await textOf(`${url}/api/edge`), '["1","1"]');
    assert.match(await textOf(`${url}/api/mistake`), /@Singleton on .* must be called/);
    assert.equal(await textOf(`${url}/api/app`), 'done');
  });
  assert.deepEqual(linesOf(stdout).slice(-APP_OUTPUT.length), APP_OUTPUT);
}

// Turbopack's default transform of decorators cannot compile a class that has #private members.
const appWithoutPrivateNames = app.replaceAll('#sent', 'sent');
const LEGACY = { experimentalDecorators: true };
const UNCHECKED = { typescript: { ignoreBuildErrors: true } };

test('with its defaults, a build has one container for its routes and its page', async () => {
  configure({}, {}, appWithoutPrivateNames);
  await assertBuildWorks();
});

test('the container outlives a hot reload, even when the page started it', async () => {
  await serve('dev', async (url) => {
    assert.match(await textOf(url), /<p>Guests: <\/p>/);
    assert.equal(await sign(url, 'Ada'), 'Welcome, Ada');
    project.write({
      'lib/application.ts': `${read('lib/application.ts')}\nexport const edited = 'Hello again';`,
      'app/api/sign/route.ts': `import { edited, route } from '../../../lib/application';
        export const POST = route(({ guestBook }) => Response.json([edited, guestBook.sign(), guestBook.guests()]));`,
    });
    const [, name, guests] = await eventually(async () => JSON.parse(await sign(url, 'Grace')));
    assert.deepEqual([name, guests[0], guests.at(-1)], ['Grace', 'Ada', 'Grace']);
  });
  cpSync(join(root, 'examples/next/app'), join(project.dir, 'app'), { recursive: true });
});

test('experimentalDecorators allows #private members', async () => {
  configure(UNCHECKED, LEGACY, app);
  await assertBuildWorks();
});

test('experimentalDecorators allows webpack', async () => {
  configure(UNCHECKED, LEGACY, app);
  await assertBuildWorks('--webpack');
});

test.run();
