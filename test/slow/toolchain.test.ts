// Builds the programs in ./toolchain with each supported tool, against the packed package, outside the checkout.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { chromiumPath } from '../support/chromium-path.js';
import { fileShownIn } from '../support/manual.js';
import { installNewestNode, NEWEST_NODE } from '../support/newest-node.js';
import { installPacked, root } from '../support/packed.js';
import { logOfPage } from './toolchain/browser.js';
import manifest from '../../package.json' with { type: 'json' };

// Installed here rather than as development dependencies, to keep `npm install` small.
const project = await installPacked(
  'typescript-5@npm:typescript@5.9.3',
  '@swc/core@1.16.31',
  '@rollup/plugin-swc@0.5.0',
  'vite@8.4.4',
);
const compilers = {
  'TypeScript 5': join(project.dir, 'node_modules/typescript-5/bin/tsc'),
  'TypeScript 7': join(root, 'node_modules/.bin/tsc'),
};
const runtimes = { [process.versions.node]: process.execPath, [NEWEST_NODE]: await installNewestNode() };

const APP_OUTPUT = [
  'open',
  'calling finish',
  'mail from shop to a@example.com',
  '1970-01-01T00:00:00.000Z',
  'stamps 20000',
  'sent 1',
];
const LEGACY = ['--experimentalDecorators'];
const METADATA = [...LEGACY, '--emitDecoratorMetadata'];

const documented = (file: string) => fileShownIn('docs/getting-started.md', file);
cpSync(join(root, 'test/slow/toolchain'), project.dir, { recursive: true });
project.write({
  'tsconfig.json': documented('tsconfig.json'),
  '.swcrc': documented('.swcrc'),
  'vite.config.js': documented('vite.config.js'),
  'index.html': '<!doctype html><script type="module" src="/app.ts"></script>',
  'entries.ts': Object.keys(manifest.exports)
    // These two speak of Node's requests and responses, so they do need @types/node.
    .filter((entry) => !['./package.json', './http', './probe'].includes(entry))
    .map((entry, index) => `export * as entry${index} from '${join('sinter', entry)}';`)
    .join('\n'),
});

async function assertPrints(file: string, lines: string[]) {
  for (const [version, node] of Object.entries(runtimes)) {
    assert.deepEqual([version, ...(await project.succeed(node, [file])).trim().split('\n')], [version, ...lines]);
  }
}

/** Compiles one file with the documented settings, declarations included, and gives the path of the result. */
async function compile(tsc: string, name: string, flags: string[] = []) {
  project.write({ 'build.json': JSON.stringify({ extends: './tsconfig.json', files: [`${name}.ts`], include: [] }) });
  await project.succeed(tsc, ['-p', 'build.json', '--rootDir', '.', '--outDir', 'out', '--declaration', ...flags]);
  return `out/${name}.js`;
}

test('each runtime is the version of Node that it stands for', async () => {
  for (const [version, node] of Object.entries(runtimes)) {
    assert.equal((await project.succeed(node, ['--version'])).trim(), `v${version}`);
  }
});

for (const [name, tsc] of Object.entries(compilers)) {
  test(`${name} with standard decorators`, async () => {
    await assertPrints(await compile(tsc, 'app'), APP_OUTPUT);
  });

  test(`${name} with legacy decorators`, async () => {
    await assertPrints(await compile(tsc, 'app', LEGACY), APP_OUTPUT);
  });

  test(`${name} with legacy decorators and metadata`, async () => {
    await assertPrints(await compile(tsc, 'app', METADATA), APP_OUTPUT);
    await assertPrints(await compile(tsc, 'inferred', METADATA), ['debug 7 true']);
  });

  test(`${name} accepts the declarations with only the es2022 library and no @types/node`, async () => {
    await assertPrints(await compile(tsc, 'entries', ['--lib', 'es2022', '--skipLibCheck', 'false']), ['']);
  });
}

test('tsx', async () => {
  const printed = await project.succeed(join(root, 'node_modules/.bin/tsx'), ['app.ts']);
  assert.deepEqual(printed.trim().split('\n'), APP_OUTPUT);
});

test('SWC', async () => {
  const script = "fs.writeFileSync('swc.js', require('@swc/core').transformFileSync('app.ts').code)";
  await project.succeed(process.execPath, ['--eval', script]);
  await assertPrints('swc.js', APP_OUTPUT);
});

for (const platform of ['node', 'browser']) {
  test(`a minified esbuild bundle for the platform "${platform}"`, async () => {
    const flags = ['--bundle', '--minify', '--format=esm', '--target=es2022', `--platform=${platform}`];
    await project.succeed(join(root, 'node_modules/.bin/esbuild'), ['app.ts', ...flags, '--outfile=bundle.js']);
    await assertPrints('bundle.js', APP_OUTPUT);
  });
}

(chromiumPath ? test : test.skip)('a Vite 8 build runs in Chromium under a policy that forbids eval', async () => {
  await project.succeed(project.bin('vite'), ['build', '--outDir', 'site']);
  assert.deepEqual(await logOfPage(join(project.dir, 'site'), APP_OUTPUT.at(-1)!), APP_OUTPUT);
});

test('plain JavaScript through import', () => assertPrints('plain.js', ['order 7']));

test('plain JavaScript through require', () => assertPrints('plain.cjs', ['hello true']));

test.run();
