import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { test } from 'uvu';
import { file } from '../extensions/config/support.js';

const PROGRAM = `
  import { Bootstrap } from 'sinter';
  import { Config, config } from 'sinter/config';
  const [path, key] = process.argv.slice(1);
  const booting = new Bootstrap().extensions(config({ files: [path], env: {} })).initialize();
  console.log(await booting.then((container) => container.get(Config).get(key).slice(0, 20), (error) => error.message));`;

const ALMOST_10_MB = 10 * 1024 * 1024 - 10_000;

/** The value of `key`, or why the boot failed, in a process with a 512 MB heap. */
async function underHeapCap(name: string, text: string, key = 'last'): Promise<string> {
  const flags = ['--max-old-space-size=512', '--input-type=module', '-e', PROGRAM];
  const { stdout } = await promisify(execFile)(process.execPath, [...flags, file(name, text), key]);
  return stdout.trim();
}

/** As many parts as fit in a file. */
function filled(part: (index: number) => string): string {
  let text = '';
  for (let index = 0; text.length < ALMOST_10_MB; index++) text += part(index);
  return text;
}

const JSON_SHAPES = {
  objects: () => filled((n) => `"service${n}":{"url":"https://host${n}.example","port":80},`),
  'short keys': () => filled((n) => `"${n.toString(36).toUpperCase()}":1,`),
  'one list of numbers': () => `"a":[${'1,'.repeat(ALMOST_10_MB / 2)}1],`,
  'one list of objects': () => `"a":[${filled(() => '{"a":1},')}{}],`,
};

for (const [shape, members] of Object.entries(JSON_SHAPES)) {
  test(`10 MB of JSON fit in a 512 MB heap: ${shape}`, async () => {
    assert.equal(await underHeapCap('a.json', `{${members()}"last":"read"}`), 'read');
  });
}

test('JSON with more keys than would fit is refused', async () => {
  for (const members of [`"a":[${filled(() => '[1],')}[]]`, `"${'€'.repeat(1900)}":[${filled(() => '{"a":1},')}{}]`]) {
    assert.match(await underHeapCap('a.json', `{${members}}`), /limit of 1,500,000 keys/);
  }
});

test('a fault at the end of 10 MB of JSON is reported', async () => {
  assert.match(await underHeapCap('a.json', `{${JSON_SHAPES.objects()}\n"last"}`), /a\.json:2:7: not valid JSON/);
});

test('YAML beyond its limit is refused', async () => {
  for (const text of [
    filled((n) => `service${n}:\n  url: https://host${n}.example\n  port: 80\n`),
    `a: |\n${filled(() => ' x\n')}`,
    `a: "${'x'.repeat(ALMOST_10_MB)}"`,
  ]) {
    assert.match(await underHeapCap('a.yaml', text), /limit of 500,000 YAML tokens/);
  }
});

test('YAML just within its limit fits in a 512 MB heap', async () => {
  for (const text of [
    Array.from({ length: 99_000 }, (_, n) => `key${n}: 1\n`).join(''),
    `a: [${'1,'.repeat(249_000)}1]\n`,
    `a: [${'[],'.repeat(166_000)}1]\n`,
    `a: "${'x'.repeat(4_900_000)}"\n`,
  ]) {
    assert.equal(await underHeapCap('a.yaml', `${text}last: read`), 'read');
  }
  assert.match(await underHeapCap('a.yaml', `a: [${','.repeat(499_000)}]`), /a\.yaml:1:\d+: not valid YAML/);
});

test.run();
