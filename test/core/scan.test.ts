import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import { Bootstrap } from 'sinter';
import { onlyProblem, problemsOf } from '../support/problems.js';

const root = mkdtempSync(join(tmpdir(), 'sinter-scan-'));
const library = new URL('../../dist/src/index.js', import.meta.url).href;
writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
test.after(() => rmSync(root, { recursive: true }));

/** The source of a module that exports one bean of this name. */
const bean = (name) => `import { annotate, Named } from ${JSON.stringify(library)};
export const ${name} = annotate(class ${name} {}, [Named('${name}')]);`;

function folder(files, name = 'beans') {
  const directory = join(mkdtempSync(join(root, 'case-')), name);
  mkdirSync(directory);
  for (const [path, source] of Object.entries<string>(files)) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    writeFileSync(join(directory, path), source);
  }
  return directory;
}

/** The names of the beans that a scan finds, in the order added. */
async function scanned(...args: Parameters<Bootstrap['scan']>) {
  await using container = await new Bootstrap().scan(...args).initialize();
  return container.beanManager.beans.filter(({ kind }) => kind === 'class').flatMap(({ name }) => name ?? []);
}

test('TYPE-05 scan() adds the annotated exports of a tree, sorted by path, each once', async () => {
  const directory = folder({
    'z.js': bean('Z'),
    'a.mjs': bean('A'),
    'm/deep/n.js': `${bean('N')} export default N; export class Plain {} export const answer = 42;`,
    'zz-index.js': `export * from './z.js'; export { A as Again } from './a.mjs';`,
    'notes.md': '# not code',
    'data.json': '{}',
  });
  assert.deepEqual(await scanned(directory), ['A', 'N', 'Z']);
});

test('scan() leaves out tests, declarations and node_modules', async () => {
  const skipped = [
    'a.test.js',
    'a.spec.ts',
    'a.d.ts',
    'a.d.mts',
    '__tests__/a.js',
    'node_modules/a/index.js',
    'deep/node_modules/a.js',
  ];
  const files = Object.fromEntries(skipped.map((path) => [path, `throw new Error('imported');`]));
  assert.deepEqual(await scanned(folder({ ...files, 'contest.js': bean('Contest') })), ['Contest']);
});

test('scan() follows include and exclude', async () => {
  const directory = folder({ 'a.bean.js': bean('A'), 'b.js': bean('B'), 'old/c.bean.js': bean('C') });
  assert.deepEqual(await scanned(directory, { include: ['**/*.bean.js'] }), ['A', 'C']);
  assert.deepEqual(await scanned(directory, { exclude: ['old/**'] }), ['A', 'B']);
  assert.deepEqual(await scanned(directory, { include: ['**/*.bean.js'], exclude: ['old/**'] }), ['A']);
});

test('scan() takes paths and URLs with spaces, # and non-ASCII letters', async () => {
  const directory = folder({ 'größe #1.js': bean('Size') }, 'my (new) [beans] #2 ü');
  const url = pathToFileURL(directory);
  for (const where of [directory, url, url.href]) assert.deepEqual(await scanned(where), ['Size']);
});

test('each file that fails to import is a problem that names it', async () => {
  const directory = folder({
    'fine.js': bean('Fine'),
    'syntax.js': 'export class {',
    'throws.js': `throw new RangeError('no settings');`,
  });
  const [syntax, throws, ...others] = await problemsOf(new Bootstrap().scan(directory));
  assert.match(syntax.message, /syntax\.js/);
  assert.match(throws.message, /throws\.js[^]*no settings/);
  assert.ok(throws.cause instanceof RangeError);
  assert.deepEqual(others, []);
});

test('a folder that does not exist is a problem', async () => {
  await onlyProblem(new Bootstrap().scan(join(root, 'nowhere')), /nowhere/, /exist/);
});

test('a file in place of a folder is a problem', async () => {
  await onlyProblem(new Bootstrap().scan(join(root, 'package.json')), /package\.json/, /folder|directory/);
});

test('a folder that holds no bean is a problem', async () => {
  await onlyProblem(new Bootstrap().scan(folder({}, 'empty')), /empty/, /no /);
  await onlyProblem(new Bootstrap().scan(folder({ 'plain.js': 'export class Plain {}' }, 'plain')), /plain/, /no /);
});

test('LIFE-05 scanned, listed and imported classes keep the order in which they were added', async () => {
  const directory = folder({ 'scanned.js': bean('Scanned') });
  const other = folder({ 'imported.js': bean('Imported') });
  class First {}
  class Last {}
  const imported = await import(pathToFileURL(join(other, 'imported.js')).href);
  await using container = await new Bootstrap()
    .beanClasses(First)
    .scan(directory)
    .modules(imported)
    .beanClasses(Last)
    .scan(directory)
    .initialize();
  const classes = container.beanManager.beans
    .filter(({ kind }) => kind === 'class')
    .map(({ beanClass }) => beanClass.name);
  assert.deepEqual(
    classes.filter((name) => /^(First|Scanned|Imported|Last)$/.test(name)),
    ['First', 'Scanned', 'Imported', 'Last'],
  );
});

/** Source that boots from the folder of its file, and prints the names of the beans or else the problems. */
const boots = (options = '{}') => `new Bootstrap().scan(new URL('.', import.meta.url), ${options}).initialize().then(
  ({ beanManager }) => console.log(beanManager.beans.flatMap(({ kind, name }) => (kind === 'class' && name) || []).join()),
  (error) => console.log(error.message))`;
const imports = `import { Bootstrap } from ${JSON.stringify(library)};`;

function run(directory, entry = 'main.js') {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(directory, entry)], { encoding: 'utf8' });
  assert.equal(status, 0, stderr);
  return stdout.trim();
}

test('an entry file can scan its own folder', () => {
  const main = `${imports} const server = setInterval(() => {}, 1000);
    export const container = await ${boots()}; clearInterval(server);`;
  assert.equal(run(folder({ 'a.js': bean('A'), 'main.js': main }), 'main'), 'A');
});

test('a module that the entry file imports can scan the folder of both', () => {
  const files = { 'a.js': bean('A'), 'app.js': `${imports} await ${boots()};`, 'main.js': `import './app.js';` };
  assert.equal(run(folder(files)), 'A');
});

test('the beans of an entry file that does not wait for the boot are found', () => {
  assert.equal(run(folder({ 'a.js': bean('A'), 'main.js': `${imports} ${bean('Main')} ${boots()};` })), 'A,Main');
});

test('each file with classes that waits for the boot is a problem that says so', () => {
  const printed = run(
    folder({
      'main.js': `${imports} ${bean('Main')} await ${boots()};`,
      'user.js': `import './main.js'; ${bean('User')}`,
    }),
  );
  assert.match(printed, /main\.js failed to import[^]*waits for this very boot[^]*user\.js failed to import/);
});

test('a folder that cannot be read is named: in a warning, or as a problem if the boot fails anyway', () => {
  // Root reads every folder, so the program gives that up, after a first scan has loaded what scanning needs.
  const main = `${imports} await ${boots(`{ include: 'a.js' }`)};
    if (process.getuid() === 0) process.setuid(65534);
    console.warn = console.log;
    await ${boots()}; await ${boots(`{ exclude: 'locked/**' }`)}; await ${boots(`{ include: '**/b.js' }`)};`;
  const directory = folder({ 'a.js': bean('A'), 'locked/b.js': bean('B'), 'main.js': main });
  for (const open of [root, dirname(directory)]) chmodSync(open, 0o755);
  chmodSync(join(directory, 'locked'), 0);
  try {
    const [sound, failed] = run(directory).split('Sinter could not start');
    assert.match(sound, /^A\nSinter warning: SCAN +the folder \S*locked\S* cannot be read[^]*EACCES[^]*\nA\nA\n$/);
    assert.match(failed, /2 problems[^]*holds no bean[^]*the folder \S*locked\S* cannot be read[^]*EACCES/);
  } finally {
    chmodSync(join(directory, 'locked'), 0o755);
  }
});

test.run();
