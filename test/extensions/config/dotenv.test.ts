import assert from 'node:assert/strict';
import { listOf, RawText } from 'sinter/config';
import { test } from 'uvu';
import { configOf, file, read, withWarnings } from './support.js';

const env = { SET: 'v', EMPTY: '', _: '/usr/bin/node', 'A-B': 'dashed', MAX_SIZE: '5' };

async function assertValues(cases) {
  const text = cases.map(([written], index) => `K${index}=${written}`).join('\n');
  const loaded = await read('.env', text, { env });
  cases.forEach(([written, value], index) => assert.equal(loaded.get(`K${index}`), value, written));
}

test("the shell's operators work as in the shell", () =>
  assertValues([
    ['${UNSET:-localhost}', 'localhost'],
    ['${UNSET:-10}', '10'],
    ['${UNSET:--1}', '-1'],
    ['${UNSET:-}', ''],
    ['${EMPTY:-x}', 'x'],
    ['${SET:-x}', 'v'],
    ['${UNSET:=x}', 'x'],
    ['${UNSET-http://x}', 'http://x'],
    ['${EMPTY-x}', ''],
    ['${SET:+x}${EMPTY:+y}${UNSET:+z}${EMPTY+!}', 'x!'],
    ['${SET:?no}${EMPTY?no}', 'v'],
    ['"${UNSET:-${OTHER:-$SET/a b}}"', 'v/a b'],
  ]));

test('the expressions of the other formats work too', () =>
  assertValues([
    ['${UNSET:x}${EMPTY:y}', 'x'],
    ['${max-size}', '5'],
    ['${A-B}', 'dashed'],
    ['${NO-SUCH:x}', 'x'],
  ]));

test('$NAME expands only where that very name is set', () =>
  assertValues([
    ['//$SET/x', '//v/x'],
    ['"$SET$EMPTY.$SET"', 'v.v'],
    ['pa$word', 'pa$word'],
    ['pa$set', 'pa$set'],
    ['$SETTING', '$SETTING'],
    ['pa$$SET$_$', 'pa$$SET$_$'],
    ['$2b$10$abc', '$2b$10$abc'],
    ['$${SET}', '$v'],
    ['\\$SET \\${SET} \\$5', '$SET ${SET} $5'],
    ["'$SET \\$'", '$SET \\$'],
  ]));

test('a required key that is missing or empty is an error, and a warning until something reads it', async () => {
  const { result, warnings } = await withWarnings(() =>
    read('.env', 'A=${KEY:?set this first}\nB=${EMPTY:?}', { env }),
  );
  assert.throws(() => result.get('A'), {
    code: 'CONFIG',
    message: /\.env:1 refers to "KEY", which is not set: set this first/,
  });
  assert.throws(() => result.getOptional('B'), /refers to "EMPTY", which is empty/);
  assert.match(warnings.join('\n'), /"A" from .*"KEY"[^]*"B" from .*"EMPTY"/);
});

test('a key may fall back on itself', async () => {
  const text = 'PORT=${PORT:-3000}\nOPTS=a\nOPTS="$OPTS b"\nOPTS=${OPTS} c\nPASS=x$PASS\nDB_SIZE=${db.size:-4}';
  const values = (loaded) => ['port', 'OPTS', 'PASS', 'db.size'].map((key) => loaded.get(key));
  assert.deepEqual(values(await read('.env', text)), ['3000', 'a b c', 'x$PASS', '4']);
  assert.equal((await read('.env', text, { env: { PORT: '80' } })).get('PORT'), '80');
  assert.equal((await configOf({ files: [file('.env', 'PORT=1'), file('.env.local', text)] })).get('PORT'), '1');
});

test('other sources know nothing of the shell', async () => {
  const loaded = await read('a.properties', 'a=${x:-1}\nb=$SET \\\\$\nc=${x:?y}', {
    env: { ...env, D: '${x:-1}$SET' },
  });
  assert.deepEqual(
    ['a', 'b', 'c', 'd'].map((key) => loaded.get(key)),
    ['-1', '$SET \\$', '?y', '-1$SET'],
  );
});

test('RawText is a setting as written', async () => {
  const loaded = await read('.env', 'A="p${w$SET\\$"\nB=${SET},${x', { env: { ...env, C: 'x${SET}', D: '' } });
  assert.deepEqual(
    ['A', 'B[1]', 'C', 'D'].map((key) => loaded.get(key, RawText)),
    ['p${w$SET\\$', '${x', 'x${SET}', ''],
  );
  assert.deepEqual(loaded.get('B', listOf(RawText)), ['${SET}', '${x']);
  assert.throws(() => loaded.get('A'), /never closed.*RawText/);
});

test.run();
