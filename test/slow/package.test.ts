import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { globSync } from 'tinyglobby';
import { test } from 'uvu';
import { installPacked, pack, Project, root } from '../support/packed.js';

const project = await installPacked('publint@0.3.25', '@arethetypeswrong/cli@0.18.5');
const installed = join(project.dir, 'node_modules/sinter');
const files = globSync('**', { cwd: installed, dot: true, ignore: ['node_modules'] });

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

test('the types resolve as an ES module package should', async () => {
  await project.succeed(project.bin('attw'), [await pack(), '--profile', 'esm-only', '--no-definitely-typed']);
});

test('the package holds only the build, the README and the licence', () => {
  const others = files.filter((file) => !/^dist\/(src|extensions)\/.*\.(js|js\.map|d\.ts|css)$/.test(file));
  assert.deepEqual(others.sort(), ['LICENSE', 'README.md', 'package.json']);
});

test('each module has a source map that holds its TypeScript', () => {
  const modules = files.filter((file) => file.endsWith('.js') && !file.includes('/probe/page/'));
  assert.ok(modules.includes('dist/src/index.js'));
  for (const module of modules) {
    const { sources, sourcesContent } = JSON.parse(readFileSync(join(installed, `${module}.map`), 'utf8'));
    assert.match(sources[0], /\.ts$/);
    assert.equal(typeof sourcesContent[0], 'string', module);
  }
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
  const extensions = new Set(bundled.flatMap((file) => /dist\/extensions\/(\w+)/.exec(file)?.[1] ?? []));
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

test('an install from a git URL builds itself', async () => {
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

  const consumer = new Project();
  await consumer.install(`git+${pathToFileURL(repository.dir).href}`);
  cpSync(join(root, 'test/slow/toolchain/plain.js'), join(consumer.dir, 'main.js'));
  assert.equal(await consumer.succeed(process.execPath, ['main.js']), 'order 7\n');
});

test('the lock file names no registry', () => {
  assert.doesNotMatch(readFileSync(join(root, 'package-lock.json'), 'utf8'), /"resolved"/);
});

test.run();
