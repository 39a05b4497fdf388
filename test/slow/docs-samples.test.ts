// Compiles and runs each program in the README and the manual against the packed package.
// PAGES=docs/beans.md,README.md limits it to those pages. The tutorial is one project, and has a test of its own.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import { blocksOf, pages } from '../support/manual.js';
import { installPacked, root } from '../support/packed.js';
import manifest from '../../package.json' with { type: 'json' };

// Samples may import any library that the project is tested with.
const LIBRARIES = Object.keys(manifest.devDependencies);
const EXTENSIONS: Record<string, string> = { ts: 'ts', typescript: 'ts', js: 'js', javascript: 'js' };

interface Sample {
  title: string;
  folder: string;
  files: Record<string, string>;
  output?: string;
}

function samplesOf(page: string): Sample[] {
  const samples: Sample[] = [];
  let files: Record<string, string> = {};
  for (const { language, words, file, text } of blocksOf(page)) {
    if (file) files[file] = text;
    else if (words.includes('output')) samples.at(-1)!.output = text;
    else if (language in EXTENSIONS && !words.includes('fragment')) {
      const number = samples.length + 1;
      samples.push({
        title: `${page}, program ${number}`,
        folder: `${words.includes('legacy') ? 'legacy' : 'standard'}/${page.replaceAll(/\W/g, '-')}-${number}`,
        files: { ...files, [`main.${EXTENSIONS[language]}`]: text },
      });
      files = {};
    }
  }
  return samples;
}

const chosen = process.env.PAGES?.split(',') ?? pages.filter((page) => page !== 'docs/tutorial.md');
const samples = chosen.flatMap(samplesOf);
const project = await installPacked();
for (const library of LIBRARIES) {
  const link = join(project.dir, 'node_modules', library);
  mkdirSync(dirname(link), { recursive: true });
  if (!existsSync(link)) symlinkSync(join(root, 'node_modules', library), link);
}
for (const { folder, files } of samples) {
  project.write(Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text])));
}

/** One compiler run serves all samples of a kind. Gives its errors, each starting with a path. */
async function compile(kind: string, options: object): Promise<string[]> {
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    lib: ['es2023', 'esnext.disposable'],
    module: 'nodenext',
    moduleDetection: 'force',
    types: ['node'],
    skipLibCheck: true,
    ...options,
  };
  project.write({ [`${kind}/tsconfig.json`]: JSON.stringify({ compilerOptions }), [`${kind}/empty.ts`]: '' });
  const { stdout } = await project.run(join(root, 'node_modules/.bin/tsc'), ['-p', kind, '--pretty', 'false']);
  return stdout.split(/\n(?=\S)/).filter(Boolean);
}

const errors = [
  ...(await compile('standard', {})),
  ...(await compile('legacy', { experimentalDecorators: true, emitDecoratorMetadata: true })),
];

test('the compiler finds no fault outside the samples', () => {
  assert.equal(errors.filter((error) => !samples.some(({ folder }) => error.startsWith(`${folder}/`))).join('\n'), '');
});

for (const { title, folder, output } of samples) {
  test(`${title} compiles and runs`, async () => {
    assert.equal(errors.filter((error) => error.startsWith(`${folder}/`)).join('\n'), '');
    const printed = await project.succeed(process.execPath, ['main.js'], { cwd: join(project.dir, folder) });
    if (output !== undefined) assert.equal(printed.trim(), output.trim());
  });
}

test.run();
