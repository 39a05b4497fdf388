// Builds the programs in ./shared with each compiler, and runs them on the oldest and the newest Node.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'uvu';
import { hasMicromamba, installNewestNode, NEWEST_NODE } from '../../support/newest-node.js';
import { root, specifiers } from '../../support/packed.js';
import { APP_OUTPUT, documented, installSetup, linesOf } from '../../support/setups.js';

const project = await installSetup('test/slow/setups/compilers', 'app.ts', 'inferred.ts', 'plain.js', 'plain.cjs');
const compilers = {
  'TypeScript 5': join(project.dir, 'node_modules/typescript-5/bin/tsc'),
  'TypeScript 7': join(root, 'node_modules/.bin/tsc'),
};
const runtimes = { [process.versions.node]: process.execPath };
if (hasMicromamba()) runtimes[NEWEST_NODE] = await installNewestNode();
else test.skip(`the programs run on Node ${NEWEST_NODE}, which takes micromamba to install`);

const LEGACY = ['--experimentalDecorators'];
const METADATA = [...LEGACY, '--emitDecoratorMetadata'];
const NODE_TYPES = ['--types', 'node', '--typeRoots', join(root, 'node_modules/@types')];

const exportAll = (names: string[]) => names.map((name, index) => `export * as e${index} from '${name}';`).join('\n');
// These speak of Node's or the web's requests and responses.
const NEED_TYPES = ['sinter/http', 'sinter/fetch', 'sinter/probe'];

project.write({
  'tsconfig.json': documented('tsconfig.json'),
  '.swcrc': documented('.swcrc'),
  'entries.ts': exportAll(specifiers.filter((name) => !NEED_TYPES.includes(name))),
  'commonjs/entries.ts': exportAll(specifiers),
  'one-copy.cjs': `
    (async () => {
      for (const name of ${JSON.stringify(specifiers)}) {
        const [required, imported] = [require(name), await import(name)];
        for (const key of Object.keys(imported)) if (required[key] !== imported[key]) console.log(name, key);
      }
      console.log('compared');
    })();`,
});

async function assertPrints(file: string, lines: string[]) {
  for (const [version, node] of Object.entries(runtimes)) {
    assert.deepEqual([version, ...linesOf(await project.succeed(node, [file]))], [version, ...lines]);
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

for (const [name, module] of [
  ['TypeScript 5', 'commonjs'],
  ['TypeScript 5', 'node16'],
  ['TypeScript 7', 'commonjs'],
  ['TypeScript 7', 'node16'],
]) {
  test(`${name} compiles every entry point to CommonJS with the module "${module}"`, async () => {
    const compilerOptions = { module, declaration: true, rootDir: '.', outDir: module };
    const tsconfig = { extends: '../tsconfig.json', compilerOptions, files: ['entries.ts', 'main.ts'] };
    project.write({ 'commonjs/tsconfig.json': JSON.stringify(tsconfig) });
    await project.succeed(compilers[name], ['-p', 'commonjs', ...NODE_TYPES]);
    await assertPrints(`commonjs/${module}/entries.js`, ['']);
    await assertPrints(`commonjs/${module}/main.js`, ['hello']);
  });
}

test("a CommonJS library's types and beans fit an ES module application", async () => {
  project.write({ 'out/commonjs/package.json': '{}' });
  await assertPrints(await compile(compilers['TypeScript 7'], 'mixed'), ['hello']);
});

test('tsx', async () => {
  const printed = await project.succeed(join(root, 'node_modules/.bin/tsx'), ['app.ts']);
  assert.deepEqual(linesOf(printed), APP_OUTPUT);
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

test('plain JavaScript through import', () => assertPrints('plain.js', ['order 7']));

test('plain JavaScript through require', () => assertPrints('plain.cjs', ['hello true']));

test('require and import get one copy of every entry point', () => assertPrints('one-copy.cjs', ['compared']));

test('the command loads one copy for an application of both module systems', async () => {
  await project.install('tsx');
  for (const node of Object.values(runtimes)) {
    assert.match(await project.succeed(node, [project.bin('sinter'), 'check', 'mixed-app.ts']), /^No problems: 1 bean/);
  }
});

test.run();
