import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'uvu';
import { compile, dialects } from '../styles/compile.js';

// Each mistake in the fixtures stands under a @ts-expect-error, which is itself an error if the mistake compiles.
const fixtures = new URL('fixtures/', import.meta.url);
const files = readdirSync(fixtures).filter((file) => file.endsWith('.ts'));

for (const dialect of ['standard', 'legacy']) {
  test(`under ${dialect} decorators the compiler rejects each mistake and accepts the rest`, () => {
    assert.equal(compile(fixtures, files, { ...dialects[dialect], noEmit: true }).diagnostics, '');
  });
}

test.run();
