import assert from 'node:assert/strict';
import { test } from 'uvu';
import { configOf, file, refuses, settingsOf } from './support.js';

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const nested = (levels) => `${'{"a":'.repeat(levels)}1${'}'.repeat(levels)}`;
const indented = (levels) => `${lines(levels, (level) => `${' '.repeat(level)}a:`)} 1`;

test('a file may have 10 MB and no more', async () => {
  const full = `a=1\n#`.padEnd(10 * 1024 * 1024, 'x');
  assert.deepEqual(await settingsOf('.env', full), { a: '1' });
  await refuses(settingsOf('.env', `${full}x`), /larger than the limit of 10 MB/);
});

test('nesting may have 100 levels and no more', async () => {
  for (const [name, write] of [
    ['a.json', nested],
    ['a.yaml', indented],
  ]) {
    assert.deepEqual(Object.values(await settingsOf(name, write(100))), ['1']);
    await refuses(settingsOf(name, write(101)), /limit of 100 levels/);
  }
  await refuses(settingsOf('a.json', `{"a":${'['.repeat(1_000_000)}`), /limit of 100 levels/);
  await refuses(settingsOf('a.yaml', '- '.repeat(100_000)), /limit of 100 levels/);
  const throughAliases = `k0: &k0 x\n${lines(101, (n) => `k${n + 1}: &k${n + 1} [*k${n}]`)}`;
  await refuses(settingsOf('a.yaml', throughAliases), /limit of 100 levels/);
});

test('an alias bomb and an alias cycle are refused, but many plain aliases are not', async () => {
  const bomb = `k0: &k0 x\n${lines(12, (n) => `k${n + 1}: &k${n + 1} [${`*k${n},`.repeat(9)}]`)}`;
  await refuses(settingsOf('a.yaml', bomb), /alias bomb/);
  await refuses(settingsOf('a.yaml', 'a: &a [*a]'), /names no anchor that ends before it/);
  const shared = `base: &base { size: 5 }\n${lines(500, (n) => `k${n}: { <<: *base }`)}`;
  assert.equal((await settingsOf('a.yaml', shared))['k499.size'], '5');
});

test('a very long key cannot be multiplied by its children', () =>
  refuses(settingsOf('a.json', `{"${'k'.repeat(3000)}": {"a": 1}}`), /longer than the limit of 2000/));

test('a key may have 2,000 characters in YAML and JSON, and no more', async () => {
  for (const [name, write] of [
    ['a.yaml', (key) => `a: 1\n${key}: 2`],
    ['a.yaml', (key) => `{ a: 1, ${key}: 2 }`],
    ['a.json', (key) => `{ "a": 1, "${key}": 2 }`],
  ]) {
    for (const key of ['k'.repeat(1500), 'k'.repeat(2000)]) {
      assert.deepEqual(await settingsOf(name, write(key)), { a: '1', [key]: '2' });
    }
    await refuses(settingsOf(name, write('k'.repeat(2001))), /longer than the limit of 2000/);
  }
});

test('lists cannot multiply a text, or hide a cycle', async () => {
  const doubling = `${lines(60, (n) => `k${n}: ["\${k${n + 1}}", "\${k${n + 1}}"]`)}\nk60: x`;
  await refuses(settingsOf('a.yaml', doubling), /expands to more than the limit of 10 MB/);
  await refuses(settingsOf('a.properties', 'a=${a[0]}'), /expression cycle: a -> a/);
  await refuses(settingsOf('a.properties', 'a[0]=${a}'), /expression cycle/);
});

test('an expression cycle is one problem, even if nothing asks for it', async () => {
  const files = [file('a.properties', 'a=hunter2${b}\nb=${c:x}\nc=${a}\nd=${a}')];
  await refuses(configOf({ files }), /a\.properties:1 is part of an expression cycle: a -> b -> c -> a/);
});

test('expressions may nest 100 levels, whichever key is read first', async () => {
  const chain = (length) => [...lines(length, (n) => `k${n}=\${k${n + 1}}`).split('\n'), `k${length}=end`];
  assert.equal((await settingsOf('.env', chain(100).join('\n'))).k0, 'end');
  await refuses(settingsOf('.env', chain(101).join('\n')), /limit of 100 levels/);
  await refuses(settingsOf('.env', chain(101).reverse().join('\n')), /limit of 100 levels/);
  await refuses(settingsOf('.env', `a=${'${x:'.repeat(5000)}${'}'.repeat(5000)}`), /limit of 100 levels/);
});

test('expressions cannot multiply a text without end', async () => {
  const doubling = (seed) => `${lines(60, (n) => `k${n}=\${k${n + 1}}\${k${n + 1}}`)}\nk60=${seed}`;
  await refuses(settingsOf('.env', doubling('x')), /expands to more than the limit of 10 MB/);
  assert.equal((await settingsOf('.env', doubling(''))).k0, '');
});

test('long text cannot be multiplied through aliases, or used as a key', async () => {
  const long = 'x'.repeat(100_000);
  await refuses(settingsOf('a.yaml', `a: &a ${long}\n${lines(200, (n) => `k${n}: *a`)}`), /alias bomb/);
  await refuses(settingsOf('.env', `a=${long}\nb=\${\${a}:}`), /key longer than the limit of 2000/);
});

test('__proto__ and constructor are keys like any other', async () => {
  const samples = {
    'a.json': '{"__proto__": {"polluted": "1"}, "constructor": {"prototype": {"polluted": "2"}}}',
    'a.yaml': '__proto__: { polluted: 1 }\nconstructor: { prototype: { polluted: 2 } }',
    'a.properties': '__proto__.polluted=1\nconstructor.prototype.polluted=2',
    '.env': '__proto__.polluted=1\nconstructor.prototype.polluted=2',
  };
  for (const [name, text] of Object.entries(samples)) {
    assert.deepEqual(await settingsOf(name, text), {
      '__proto__.polluted': '1',
      'constructor.prototype.polluted': '2',
    });
    assert.equal('polluted' in {}, false);
  }
  assert.equal((await configOf({})).getOptional('toString'), undefined);
});

test.run();
