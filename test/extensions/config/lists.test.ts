import assert from 'node:assert/strict';
import fc from 'fast-check';
import { listOf } from 'sinter/config';
import { test } from 'uvu';
import { configOf, file, read } from './support.js';

const Texts = listOf(String);

test('numbered keys make a list', async () => {
  const loaded = await read('a.properties', 'hosts[1]=b,c\nhosts[0]=a\ncopy=${hosts}', { env: { PORTS_0_: '80' } });
  assert.deepEqual(
    [loaded.get('hosts', Texts), loaded.get('copy', Texts)],
    [
      ['a', 'b,c'],
      ['a', 'b,c'],
    ],
  );
  assert.deepEqual(loaded.get('ports', listOf(Number)), [80]);
  assert.match(loaded.sourceOf('hosts'), /a\.properties:1$/);
});

test('a gap in the numbers is named', async () => {
  const loaded = await read('a.properties', 'a[0]=x\na[4000000000]=y\nb[1]=x');
  assert.throws(() => loaded.get('a', Texts), /"a" from .*:1 is a list that lacks the item \[1\]/);
  assert.throws(() => loaded.getOptional('b', Texts), /lacks the item \[0\]/);
});

test('a stronger item replaces one item, and a stronger list all of them', async () => {
  const text = 'hosts: [a, b, c]\nservers: [{ port: 1 }, { port: 2 }]\ntext: a,b';
  const patched = await read('a.yaml', text, {
    env: { HOSTS_1_: 'x', HOSTS_3_: 'y', SERVERS_0__PORT: '9', TEXT_0_: 'x' },
  });
  assert.deepEqual(patched.get('hosts', Texts), ['a', 'x', 'c', 'y']);
  assert.deepEqual(
    ['servers[0].port', 'servers[1].port', 'text'].map((key) => patched.get(key)),
    ['9', '2', 'x,b'],
  );
  assert.equal(patched.sourceOf('hosts'), 'the environment');
  assert.throws(() => patched.get('hosts', listOf(Number)), /"hosts" from .*a\.yaml:1 has an item, number 1/);

  const replaced = await configOf({
    files: [file('a.yaml', text), file('b.json', '{"servers": [{"host": "h"}]}')],
    env: { HOSTS: 'x' },
  });
  assert.deepEqual(
    ['hosts[0]', 'hosts[2]', 'servers[0].port', 'servers[1].port'].map((key) => replaced.getOptional(key)),
    ['x', undefined, undefined, undefined],
  );
  assert.deepEqual(replaced.keys().sort(), ['HOSTS', 'hosts', 'hosts[0]', 'servers[0].host', 'text']);
});

test('a variable with the name of a list of objects hides none of them, unless it is empty', async () => {
  const loaded = await read('a.yaml', 'user: [{ name: a }]\nservers: [{ port: 1 }]', {
    env: { USER: 'root', SERVERS: '' },
  });
  assert.deepEqual([loaded.getOptional('user[0].name'), loaded.getOptional('servers[0].port')], ['a', undefined]);
});

test('a list and its items agree, however the sources give them', async () => {
  const word = fc.constantFrom('a', 'b', 'c', 'd');
  const source = fc.record({
    form: fc.constantFrom('yaml', 'text', 'bracket', 'variable'),
    words: fc.array(word, { minLength: 1, maxLength: 4 }),
  });
  for (const sources of fc.sample(fc.array(source, { minLength: 1, maxLength: 4 }), { seed: 18, numRuns: 60 })) {
    let expected = [];
    const files = sources.map(({ form, words }) => {
      if (form === 'yaml' || form === 'text') {
        expected = [...words];
        return file('a.yaml', form === 'yaml' ? `h: [${words.join()}]` : `H: ${words.join()}`);
      }
      const index = Math.min(words.length - 1, expected.length);
      expected[index] = words[0];
      return file('a.properties', `${form === 'bracket' ? `h[${index}]` : `H_${index}_`}=${words[0]}`);
    });
    const loaded = await configOf({ files });
    assert.deepEqual(loaded.get('h', Texts), expected);
    for (let index = 0; index < 7; index++) assert.equal(loaded.getOptional(`h[${index}]`), expected[index]);
  }
});

test('a list of objects is called that, and never "not set"', async () => {
  for (const loaded of [
    await read('a.yaml', 'servers:\n  - port: 1'),
    await read('a.json', '{"servers": ["x", {}]}'),
    await read('a.properties', 'servers[0].port=1'),
    await read('.env', 'SERVERS_0__PORT=1'),
  ]) {
    assert.match(loaded.sourceOf('servers'), /:1$/);
    for (const type of [String, Texts]) {
      assert.throws(() => loaded.getOptional('servers', type), /is a list of objects; bind it with settings\(\)/);
    }
  }
});

test('the words of a camel-case key may be divided in the environment', async () => {
  const text = 'db: { maxSize: 1, baseURLPath: a, s3Bucket: a }';
  const divided = await read('a.yaml', text, { env: { DB_MAX_SIZE: '2', DB_BASE_URL_PATH: 'b', DB_S3_BUCKET: 'c' } });
  assert.deepEqual(
    ['db.maxSize', 'db.baseURLPath', 'db.s3Bucket'].map((key) => divided.get(key)),
    ['2', 'b', 'c'],
  );
  assert.equal((await read('a.yaml', text, { env: { DB_MAX_SIZE: '2', DB_MAXSIZE: '3' } })).get('db.maxSize'), '3');
});

test.run();
