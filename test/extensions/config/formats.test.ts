import assert from 'node:assert/strict';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { listOf } from 'sinter/config';
import { test } from 'uvu';
import { configOf, file, refuses, savedForms, settingsOf, withWarnings } from './support.js';

const SAMPLES = {
  'app.properties': '# note\ndb.name = “café” \\\n   €\n! note\n\ndb.code: 007\nversion 1.10\n',
  '.env': '# note\nexport db.name="“café” €" # note\n\n  # old=1\n\tdb.code\t=\t007\nversion=\'1.10\'\n#last=1\n',
  'app.json': '// note\n{\n\t"db": { "name": "“café” €", /* note */ "code": "007" },\n\t"version": 1.10,\n}\n',
  'app.yaml': '---\n# note\ndb:\n  name: “café” € # note\n\n  code: 007\nversion: 1.10\n---\n',
};

for (const [name, text] of Object.entries(SAMPLES)) {
  test(`${name} reads the same however it was saved`, async () => {
    for (const [form, content] of Object.entries(savedForms(text))) {
      assert.deepEqual(
        await settingsOf(name, content),
        { 'db.name': '“café” €', 'db.code': '007', version: '1.10' },
        form,
      );
    }
  });

  test(`${name} may be empty, or hold only a comment`, async () => {
    for (const content of ['', '\uFEFF', ' \r\n', name.endsWith('json') ? '// note' : '# note']) {
      assert.deepEqual(await settingsOf(name, content), {});
    }
  });
}

test('the format follows the name, unless it is given', async () => {
  for (const name of ['.env.local', 'prod.env', 'APP.PROPERTIES'])
    assert.deepEqual(await settingsOf(name, 'a=1'), { a: '1' });
  for (const name of ['app.YML', 'app.jsonc', '.env.json'])
    assert.deepEqual(await settingsOf(name, '{"a":1}'), { a: '1' });
  assert.deepEqual(await settingsOf('app.conf', 'a: 1', { format: 'yaml' }), { a: '1' });
  await refuses(settingsOf('app.conf', 'a: 1'), /app\.conf: the format is unknown/);
});

test('files are named by path or URL, and must exist unless optional', async () => {
  const path = file('app.env', 'a=1');
  for (const named of [pathToFileURL(path), pathToFileURL(path).href]) {
    assert.equal((await configOf({ files: [named, { path: `${path}.yaml`, optional: true }] })).get('a'), '1');
  }
  const files = [`${path}.yaml`, { path: dirname(path), format: 'env' }, `${path}/below.env`];
  await refuses(configOf({ files }), /does not exist.*optional: true/, /is a folder/, /cannot be read \(ENOTDIR\)/);
});

test('an encoding that cannot be told is refused until it is named', async () => {
  const gbk = Buffer.from('a=1\nname=caf\xa8\xa6', 'latin1');
  await refuses(settingsOf('a.env', gbk), /a\.env:2: .*neither UTF-8 nor Windows-1252.*encoding/);
  assert.equal((await settingsOf('a.env', gbk, { encoding: 'gbk' })).name, 'café');
  await refuses(settingsOf('a.env', gbk, { encoding: 'klingon' }), /encoding klingon is not supported/);
  await refuses(settingsOf('a.env', Buffer.from('a=\xc3\xa9\nb=\xe9', 'latin1')), /a\.env:2: this line is not UTF-8/);
  await refuses(settingsOf('a.env', Buffer.from('fffe000061000000', 'hex')), /UTF-32 is not supported/);
  await refuses(settingsOf('a.env', Buffer.from('fffe610062', 'hex')), /not valid UTF-16LE/);
  await refuses(settingsOf('a.env', 'PK\x03\x04\0\0'), /not a text file/);
});

test('.properties keeps escapes, an escaped final blank and the later of two keys', async () => {
  const text = 'a=1\na=2\nprompt=>\\ \nu=\\u00e9\\n\npath=C:\\\\temp\\\\ \nkey\u00a0=v\nempty=';
  assert.deepEqual(await settingsOf('a.properties', text), {
    a: '2',
    prompt: '> ',
    u: 'é\n',
    path: 'C:\\temp\\',
    key: 'v',
    empty: '',
  });
});

test('quotes around a number or a boolean in .properties are passed over', async () => {
  const loaded = await configOf({ files: [file('a.properties', 'n="54"\nb=\'Yes\'')] });
  assert.deepEqual([loaded.get('n', Number), loaded.get('b', Boolean), loaded.get('n')], [54, true, '"54"']);
});

test('.env quotes hold blanks, #, line ends and, when single, ${', async () => {
  const text = 'A=" x # y "\nB="1\n2\\n3"\nC=\'${A}\\n\'\nD=${E:a=b}\nF=\nG= # note\nexport  H=`"\'`';
  assert.deepEqual(await settingsOf('.env', text), {
    A: ' x # y ',
    B: '1\n2\n3',
    C: '${A}\\n',
    D: 'a=b',
    F: '',
    G: '',
    H: '"\'',
  });
});

test('YAML anchors, merges, lists and nulls', async () => {
  const text = `
base: &base { size: 1, on: yes }
db:
  size: !!str 2
  <<: [*base]
servers: [{ host: a }, { host: b }]
ports: [80, 0443]
007: bond
nothing:
also: ~
text: |
  one
  two
`;
  const loaded = await configOf({ files: [file('a.yaml', text)] });
  assert.deepEqual(
    ['db.size', 'db.on', 'servers[1].host', '007', 'text'].map((key) => loaded.get(key)),
    ['2', 'yes', 'b', 'bond', 'one\ntwo\n'],
  );
  assert.deepEqual(loaded.get('ports', listOf(String)), ['80', '0443']);
  assert.deepEqual([loaded.getOptional('nothing'), loaded.getOptional('also')], [undefined, undefined]);
  assert.match(loaded.sourceOf('db.size'), /a\.yaml:4$/);
});

test('any text in JSON comes back as it was written', async () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: fc.constantFrom('/', '*', '"', '\\', '#', ':', ' ', '\n', '\t') }),
  );
  const values = fc.sample(text, { seed: 6, numRuns: 500 }).filter((value) => !value.includes('${'));
  const written = Object.fromEntries(values.map((value, index) => [`key${index}`, value]));
  for (const indent of [0, '\t'])
    assert.deepEqual(await settingsOf('a.json', JSON.stringify(written, null, indent)), written);
});

test('JSON keeps the text of numbers, and the line of each key and item', async () => {
  const text = '{\n"n": [1.10,\n 1e3, null, 12345678901234567890],\n"o": [\n"x",\n{"b": true}], "none": null, "e": []}';
  const loaded = await configOf({ files: [file('a.json', text)] });
  assert.deepEqual(loaded.get('n', listOf(String)), ['1.10', '1e3', '12345678901234567890']);
  assert.deepEqual([loaded.get('o[0]'), loaded.get('o[1].b'), loaded.get('e', listOf(String))], ['x', 'true', []]);
  assert.deepEqual(
    ['n', 'n[1]', 'o[0]', 'o[1].b', 'none'].map((key) => loaded.sourceOf(key)?.at(-1)),
    ['2', '3', '5', '6', undefined],
  );
});

const DOUBTS = [
  ['a.json', "{ 'a': 'http://x' }", 'http://x', /:1:3: not valid JSON: .*double quotes/],
  ['a.json', '{ "a": "x" } # note', 'x', /:1:14: not valid JSON/],
  ['a.json', '{ "a": "x\ty" }', 'x\ty', /:1:8: not valid JSON: text holds a tab/],
  ['a.json', '{ "a": "C:\\temp" }', 'C:\temp', /:1:8: this looks like a Windows path/],
  ['a.properties', 'a=C:\\data', 'C:data', /:1:3: "a" looks like a Windows path/],
  ['a.properties', 'a=C:\\\\uploads\n%dev, test.a=2', 'C:\\uploads', /:2:1: a blank ends this key/],
];

for (const [name, text, value, pattern] of DOUBTS) {
  test(`${name} with ${JSON.stringify(text)} is read, with a warning`, async () => {
    const { result, warnings } = await withWarnings(() => settingsOf(name, text));
    assert.deepEqual([result, warnings.length], [{ a: value }, 1]);
    assert.match(warnings[0], pattern);
  });
}

const FAULTS = [
  ['.env', 'A=1\nhunter2\nB=2', /:2:1: expected KEY=value/],
  ['.env', 'A="hunter2\nB="2"', /:1:3: the value of A does not end with the quote/],
  ['.env', 'A="hunter2', /:1:3: the value of A does not end/],
  ['.env', 'A=hunter2#x', /:1:10: the # in A may be part of the value/],
  ['a.yaml', 'a: !hunter2', /:1:4: .*known tag/],
  ['a.yaml', 'a: *hunter2', /:1:4: this alias names no anchor/],
  ['a.yaml', 'a: "x" hunter2', /:1:8: not valid YAML/],
  ['a.yaml', 'a: b: hunter2', /:1:4: .*holds ": "/],
  ['a.yaml', 'a:\n\tb: hunter2', /:2:1: .*a tab/],
  ['a.yaml', 'a: 1\nb:\u00a0hunter2\nc: 1', /:2:1: .*no-break space/],
  ['a.yaml', 'a:\n\u00a0\u00a0b: hunter2', /:2:1: .*no-break space/],
  ['a.yaml', '%dev.a: hunter2', /:1:1: .*profile's key/],
  ['a.yaml', 'a: 1\na: hunter2', /:2:1: the key "a" is repeated/],
  ['a.yaml', 'a: {{hunter2}}', /a key must be text/],
  ['a.yaml', 'a: { <<: hunter2 }', /merges only mappings/],
  ['a.yaml', 'a: 1\n---\nhunter2', /:3:1: expected keys with values/],
  ['a.properties', 'a=1\ndir=C:\\uploads\\hunter2', /:2:7: \\u must be followed by four .*double each backslash/],
  ['a.properties', 'a\\u00=hunter2', /:1:2: \\u must be followed/],
  ['a.json', '{\n"dir": "D:\\archive\\export"}', /:2:8: not valid JSON: a backslash .*double each backslash/],
  ['a.json', '{"dir": "C:\\users\\hunter2"}', /:1:9: not valid JSON/],
  ['a.json', '{ "host", "hunter2" }', /:1:9: not valid JSON: a colon is missing/],
  ['a.json', '{ "host": }', /:1:11: not valid JSON: a value is missing/],
  ['a.json', '{ "a": 1\n  "b": "hunter2" }', /:2:3: not valid JSON: a comma is missing/],
  ['a.json', '{ "a": 007 }', /:1:9: not valid JSON: .*007 needs quotes/],
  ['a.json', '{ "a": 1, "a": "hunter2" }', /:1:11: the key "a" is repeated/],
  ['a.json', '{ "a": 1 }\n{ "b": "hunter2" }', /:2:1: not valid JSON: there is more/],
  ['a.yaml', 'a=hunter2', /:1:1: expected keys with values/],
  ['a.json', '```json\n{"a": "hunter2"}\n```', /:1:1: .*Markdown code fence/],
  ['a.json', '{"a": hunter2}', /:1:7: not valid JSON/],
  ['a.json', '{"a": "hunter2"', /:1:16: not valid JSON/],
  ['a.json', '["hunter2"]', /expected keys with values/],
];

for (const [name, text, pattern] of FAULTS) {
  test(`${name} with ${JSON.stringify(text)} is refused at its place, without the value`, () =>
    refuses(settingsOf(name, text), pattern));
}

test.run();
