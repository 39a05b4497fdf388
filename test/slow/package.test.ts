import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { globSync } from 'tinyglobby';
import { test } from 'uvu';
import { installPacked, pack, Project, root, specifiers } from '../support/packed.js';
import manifest from '../../package.json' with { type: 'json' };

const project = await installPacked('publint@0.3.25', '@arethetypeswrong/cli@0.18.5');
const installed = join(project.dir, 'node_modules/sinter');
const files = globSync('**', { cwd: installed, dot: true, ignore: ['node_modules'] });
const read = (file: string) => readFileSync(join(installed, file), 'utf8');

/** Installs in a new project, which must print no warning, and runs a program there. */
async function assertInstallsQuietly(source: string) {
  const consumer = new Project();
  const { status, stderr } = await consumer.run('npm', ['install', '--prefer-offline', '--no-audit', source]);
  assert.deepEqual([status, stderr], [0, '']);
  cpSync(join(root, 'test/slow/setups/shared/plain.js'), join(consumer.dir, 'main.js'));
  assert.equal(await consumer.succeed(process.execPath, ['main.js']), 'order 7\n');
}

/** The files that contribute code to a bundle of `contents`. */
async function bundledFiles(contents: string): Promise<string[]> {
  const { metafile } = await build({
    stdin: { contents, resolveDir: project.dir },
    bundle: true,
    format: 'esm',
    platform: 'node',
    metafile: true,
    write: false,
  });
  return Object.values(metafile.outputs).flatMap(({ inputs }) =>
    Object.keys(inputs).filter((input) => inputs[input]!.bytesInOutput > 0),
  );
}

test('publint finds nothing', async () => {
  await project.succeed(project.bin('publint'), ['run', await pack(), '--strict']);
});

test('the types resolve in every mode of TypeScript', async () => {
  await project.succeed(project.bin('attw'), [await pack(), '--profile', 'strict', '--no-definitely-typed']);
});

test('the packed file installs without a warning', async () => assertInstallsQuietly(await pack()));

test('the package holds only the build, the manual, the README and the licences', () => {
  const others = files.filter((file) => !/^(dist\/.*\.(c?js(\.map)?|d\.c?ts|css)|docs\/.*)$/.test(file));
  assert.deepEqual(others.sort(), ['LICENSE', 'README.md', 'dist/THIRD-PARTY-LICENCES.txt', 'package.json']);
  assert.ok(files.includes('docs/getting-started.md'));
});

test('each library that is bundled has its licence in the package', () => {
  const sources = files.filter((file) => file.endsWith('.map')).flatMap((map) => JSON.parse(read(map)).sources);
  const libraries = new Set(sources.flatMap((source) => /node_modules\/((@[^/]+\/)?[^/]+)/.exec(source)?.[1] ?? []));
  const lines = read('dist/THIRD-PARTY-LICENCES.txt').split('\n');
  assert.ok(libraries.has('reflect-metadata'));
  assert.deepEqual(
    [...libraries].filter((library) => !lines.includes(library)),
    [],
  );
});

test('a stack trace names functions, and with source maps the TypeScript', async () => {
  for (const entry of ['sinter', join(installed, 'dist/src/index.cjs'), join(installed, 'dist/modules/src/index.js')]) {
    const script = `require(${JSON.stringify(entry)}).annotation('')`;
    const { stderr } = await project.run(process.execPath, ['--enable-source-maps', '--eval', script]);
    const [, file, line] =
      /at defineAnnotationType \(.*\/sinter\/(src\/.*\.ts):(\d+)/.exec(stderr) ?? assert.fail(stderr);
    assert.match(readFileSync(join(root, file), 'utf8').split('\n')[Number(line) - 1], /throw new TypeError/);
  }
});

test('a stack trace names private methods too, without source maps', async () => {
  for (const entry of ['sinter', join(installed, 'dist/src/index.cjs')]) {
    const script = `new (require(${JSON.stringify(entry)}).Bootstrap)().initializeSync().get(Date)`;
    const { stderr } = await project.run(process.execPath, ['--eval', script]);
    assert.match(stderr, /at BeanFinder\.one .*\n +at #getTheLongWay /);
  }
});

test('every form of the build has the same exports, with the same names', async () => {
  const shapeOf = (exported: object) =>
    Object.fromEntries(Object.entries(exported).map(([key, value]) => [key, value?.name]));
  const require = createRequire(import.meta.url);
  for (const conditions of Object.values(manifest.exports)) {
    if (typeof conditions === 'string') continue;
    const [first, ...others] = [conditions.node.import, conditions.require, conditions.module].map((file) =>
      shapeOf(require(join(installed, file))),
    );
    for (const other of others) assert.deepEqual(other, first);
    assert.deepEqual(
      Object.values(first).filter((name) => /\$\d/.test(name)),
      [],
    );
  }
});

test("importing the core loads two files, and of Node's modules only async_hooks", async () => {
  project.write({
    'hooks.js': `import { writeSync } from 'node:fs';
      export const load = (url, context, next) => (writeSync(1, url + '\\n'), next(url, context));`,
    'loaded.js': `import { register } from 'node:module';
      register('./hooks.js', import.meta.url);
      await import('sinter');`,
  });
  const loaded = (await project.succeed(process.execPath, ['loaded.js'])).trim().split('\n');
  assert.deepEqual(
    loaded.map((url) => url.replace(/.*\/dist\//, '')),
    ['src/index.js', 'src/chunks/core.js', 'node:async_hooks'],
  );
});

test('every entry point loads with none of the optional peers installed', async () => {
  const consumer = await installPacked();
  await consumer.succeed(process.execPath, ['--eval', specifiers.map((name) => `require('${name}');`).join('')]);
});

test('internal modules cannot be imported', async () => {
  const { stderr } = await project.run(process.execPath, ['--eval', "import('sinter/dist/src/index.js')"]);
  assert.match(stderr, /ERR_PACKAGE_PATH_NOT_EXPORTED/);
});

test('a bundler drops an extension that is imported and not used', async () => {
  const bundled = await bundledFiles(`
    import { Bootstrap } from 'sinter';
    import { defaults } from 'sinter/defaults';
    import * as config from 'sinter/config';
    import * as probe from 'sinter/probe';
    import * as xml from 'sinter/xml';
    await new Bootstrap().extensions(defaults()).initialize();`);
  const extensions = new Set(bundled.flatMap((file) => /modules\/extensions\/(\w+)/.exec(file)?.[1] ?? []));
  assert.deepEqual([...extensions], ['defaults']);
  assert.deepEqual(
    bundled.filter((file) => /xmldom|yaml|dot-properties/.test(file)),
    [],
  );
});

test('a bundle that only annotates keeps the effects that decorators need, and drops the container', async () => {
  const bundled = await bundledFiles(`export { Inject, Singleton, token } from 'sinter';`);
  assert.ok(bundled.some((file) => file.endsWith('metadata/declarations.js')));
  assert.ok(bundled.some((file) => file.includes('reflect-metadata')));
  assert.deepEqual(
    bundled.filter((file) => /src\/(runtime|lifecycle)|p-limit|eventemitter3/.test(file)),
    [],
  );
});

test('an install from a git URL builds itself, without a warning', async () => {
  const repository = new Project();
  const tracked = await repository.succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: root,
  });
  for (const file of tracked.split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(repository.dir, file));
  }
  await repository.succeed('git', ['init']);
  await repository.succeed('git', ['add', '.']);
  await repository.succeed('git', [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '-m',
    'Copy',
  ]);

  await assertInstallsQuietly(`git+${pathToFileURL(repository.dir).href}`);
});

test('no lock file names a registry', () => {
  const locks = globSync('**/package-lock.json', { cwd: root, ignore: ['**/node_modules'] });
  assert.ok(locks.includes('package-lock.json'));
  assert.deepEqual(
    locks.filter((lock) => /"resolved": "\w+:\/\//.test(readFileSync(join(root, lock), 'utf8'))),
    [],
  );
});

test.run();
