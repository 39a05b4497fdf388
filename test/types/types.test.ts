import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as sinter from 'sinter';
import * as strict from 'sinter/strict';
import { compile, dialects } from '../styles/compile.js';

const here = new URL('.', import.meta.url);
const sources = (folder: string) =>
  readdirSync(new URL(folder, here))
    .filter((file) => file.endsWith('.ts'))
    .map((file) => `${folder}/${file}`);

// Each mistake in the fixtures stands under a @ts-expect-error, which is itself an error if the mistake compiles.
// Those in `messages` stand bare, so their texts are all that the compiler may print.
for (const dialect of ['standard', 'legacy']) {
  test(`under ${dialect} decorators the compiler rejects each mistake in the expected words, and accepts the rest`, () => {
    const files = ['fixtures', `fixtures/${dialect}`, 'messages'].flatMap(sources);
    const { diagnostics } = compile(here, files, { ...dialects[dialect], noEmit: true });
    const expected = readFileSync(new URL(`messages/${dialect}.txt`, here), 'utf8');
    assert.equal(diagnostics.replaceAll(/^\S*messages\//gm, ''), expected);
  });
}

test('at run time sinter/strict is sinter', () => {
  assert.deepEqual({ ...strict }, { ...sinter });
});

test.run();
