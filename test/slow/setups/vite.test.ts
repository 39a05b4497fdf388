import assert from 'node:assert/strict';
import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { test } from 'uvu';
import { chromiumPath } from '../../support/chromium-path.js';
import { root } from '../../support/packed.js';
import { logOfPage } from '../../support/page-log.js';
import { APP_OUTPUT, documented, installSetup } from '../../support/setups.js';

const project = await installSetup('test/slow/setups/vite', 'app.ts', 'shop.ts', 'spies.ts');
project.write({ 'vite.config.js': documented('vite.config.js'), 'tsconfig.json': documented('tsconfig.json') });
const read = (file: string) => readFileSync(join(project.dir, file), 'utf8');

/** The line and column of `text`, counted from 0. */
function placeOf(text: string, code: string): [number, number] {
  const before = code.slice(0, code.indexOf(text)).split('\n');
  return [before.length - 1, before.at(-1)!.length];
}

async function assertVitestWorks(...flags: string[]) {
  const { stdout, stderr } = await project.run(project.bin('vitest'), ['run', ...flags], { env: { NO_COLOR: '1' } });
  assert.match(stdout, /Tests +1 failed \| 5 passed/, stdout + stderr);
  const [line, column] = placeOf('new Error', read('shop.ts'));
  assert.match(stderr, new RegExp(`PriceList.of shop.ts:${line + 1}:${column + 1}\\n`));
}

async function withCompiler(name: string, work: () => Promise<void>) {
  const link = join(project.dir, 'node_modules', name);
  symlinkSync(join(root, 'node_modules', name), link);
  await work().finally(() => rmSync(link));
}

test('with no compiler, the plugin says which to install', async () => {
  const { status, stderr } = await project.run(project.bin('vite'), ['build']);
  assert.equal(status, 1);
  assert.match(stderr, /sinter\/vite compiles decorators with esbuild or TypeScript.*npm install --save-dev esbuild/);
});

test('legacy decorators need no compiler', async () => {
  project.write({ 'tsconfig.json': '{ "compilerOptions": { "target": "es2022", "experimentalDecorators": true } }' });
  await assertVitestWorks().finally(() => project.write({ 'tsconfig.json': documented('tsconfig.json') }));
});

test('Vitest with esbuild', () => withCompiler('esbuild', assertVitestWorks));

test('Vitest with TypeScript 7', () => withCompiler('typescript', assertVitestWorks));

test('Vitest with TypeScript 5, in a DOM', async () => {
  await project.install('typescript@5.9.3');
  await assertVitestWorks('--environment', 'happy-dom');
});

test('Vitest with fields that are assigned rather than defined', async () => {
  project.write({ 'tsconfig.json': '{ "compilerOptions": { "target": "es2020" } }' });
  await assertVitestWorks().finally(() => project.write({ 'tsconfig.json': documented('tsconfig.json') }));
});

test('a later plugin may compile syntax of its own', async () => {
  project.write({
    'later.js': '@Date class Dated {}\nconsole.log(Dated, <later>);',
    'later.config.js': `import { sinter } from 'sinter/vite';
      const later = { name: 'later', transform: (code) => code.replace('<later>', '1') };
      export default { plugins: [sinter(), later], build: { ssr: 'later.js', outDir: 'later' } };`,
  });
  await project.succeed(project.bin('vite'), ['build', '--config', 'later.config.js']);
  await project.succeed(process.execPath, ['--check', 'later/later.js']);
});

test("the plugin fits Vite's types", async () => {
  project.write({
    'typed.ts': `import { sinter } from 'sinter/vite';
      import { defineConfig } from 'vite';
      export default defineConfig({ plugins: [sinter()] });`,
  });
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext'];
  await project.succeed(project.bin('tsc'), [...flags, 'typed.ts']);
});

test('the source map of a build leads into a decorated class', async () => {
  await project.succeed(project.bin('vite'), ['build', '--sourcemap']);
  const [script] = globSync('dist/assets/index-*.js', { cwd: project.dir });
  const map = new SourceMap(JSON.parse(read(`${script}.map`)));
  const { originalSource, originalLine } = map.findEntry(...placeOf('console.log(`mail from', read(script)));
  assert.deepEqual([originalSource, originalLine], ['../../app.ts', placeOf('mail from', read('app.ts'))[0]]);
});

(chromiumPath ? test : test.skip)('that build runs in Chromium under a policy that forbids eval', async () => {
  assert.deepEqual(await logOfPage(join(project.dir, 'dist'), APP_OUTPUT.at(-1)!), APP_OUTPUT);
});

test.run();
