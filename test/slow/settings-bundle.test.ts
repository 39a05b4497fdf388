import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { build } from 'esbuild';
import { test } from 'uvu';
import { file } from '../extensions/config/support.js';

const PROGRAM = `
  import { Bootstrap } from 'sinter';
  import { Config, config } from 'sinter/config';
  new Bootstrap()
    .extensions(config({ files: process.argv.slice(2), env: {} }))
    .initialize()
    .then((container) => console.log(container.get(Config).get('all')));`;

for (const [format, name] of [
  ['esm', 'app.mjs'],
  ['cjs', 'app.cjs'],
] as const) {
  test(`an application that esbuild bundles as ${format} reads every format`, async () => {
    const stdin = { contents: PROGRAM, resolveDir: process.cwd() };
    const { outputFiles } = await build({ stdin, format, bundle: true, platform: 'node', write: false });
    const files = [
      file('a.yaml', 'a: 1'),
      file('a.json', '{"b": 2}'),
      file('a.properties', 'c=3'),
      file('.env', 'ALL=$a$b$c'),
    ];
    const printed = execFileSync(process.execPath, [file(name, outputFiles[0]!.text), ...files], { encoding: 'utf8' });
    assert.equal(printed, '123\n');
  });
}

test.run();
