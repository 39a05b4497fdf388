import assert from 'node:assert/strict';
import { Bootstrap } from 'sinter';
import { xmlBeans } from 'sinter/xml';
import { test } from 'uvu';
import { file, refuses, savedForms, withWarnings } from '../config/support.js';
import { beans, boot, bootFile } from './support.js';

class Note {
  title = '';
  body = '';
  items = [];
}

async function noteIn(content) {
  await using container = await bootFile(content, { Note });
  return container.get(Note);
}

test('a file reads the same however it was saved', async () => {
  const body =
    '<!-- <!DOCTYPE x> -->\n<a:Note title="“café” €">\n<a:body>\n  x <!-- note -->&amp; y\n</a:body>\n</a:Note>';
  for (const declaration of [
    '',
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    '<?xml version="1.0" encoding="utf-16"?>\n',
  ]) {
    for (const [form, content] of Object.entries(savedForms(declaration + beans(body)))) {
      const { title, body } = await noteIn(content);
      assert.deepEqual([title, body], ['“café” €', 'x & y'], form);
    }
  }
});

test('a declared encoding is followed', async () => {
  const declared = (encoding) =>
    Buffer.from(`<?xml version='1.0' encoding='${encoding}'?>${beans('<a:Note title="\xa4\xe9"/>')}`, 'latin1');
  assert.equal((await noteIn(declared('ISO-8859-1'))).title, '¤é');
  assert.equal((await noteIn(declared('ISO-8859-15'))).title, '€é');
  await refuses(noteIn(declared('EBCDIC')), /encoding EBCDIC is not supported/);
});

test('CDATA keeps its blanks and markup', async () => {
  const { body } = await noteIn(beans('<a:Note><a:body>\n <![CDATA[ <!DOCTYPE html> \uFFFD ]]>\n</a:body></a:Note>'));
  assert.equal(body, ' <!DOCTYPE html> \uFFFD ');
});

test('an empty file adds no bean', async () => {
  for (const content of ['', '\uFEFF\r\n', '<?xml version="1.0"?>\n<!-- later -->', '<beans/>']) {
    await using container = await bootFile(content, { Note });
    assert.ok(container.select(Note).isUnsatisfied());
  }
});

test('malformed XML is refused at its place, without its text', async () => {
  const faults = [
    ['<a:Note title=hunter2/>', /beans\.xml:2:1: .*name="value"/],
    ['<a:Note title="hunter2/>', /beans\.xml:2:1: not well-formed/],
    ['<a:Note title="&hunter2;"/>', /:2:\d+: .*&amp;/],
    ['<a:Note title="&#x110000;"/>', /:2:16: .*names no character/],
    ['<b:Note/>', /:2:1: .*prefix is not declared/],
    ['<a:Note>', /tag mismatch: "a:Note" != "beans"/],
    ['</beans>hunter2<beans>', /one root element/],
  ];
  for (const [body, pattern] of faults) await refuses(boot(body, { Note }), pattern);
  await refuses(noteIn('hunter2'), /:1:1: not well-formed/);
  await refuses(noteIn('<project/>'), /must be <beans>, not <project>/);
});

test('a fault that leaves the meaning plain is a warning with its place', async () => {
  const cases = [
    [beans('<a:Note title="R & D"/>'), 'R & D', /beans\.xml:2:18: .*a bare &.*&amp;/],
    [beans('<a:Note><a:title>\nR &</a:title></a:Note>'), 'R &', /beans\.xml:3:3: .*a bare &/],
    [beans('<a:Note title="a&#0;b"/>'), 'a\0b', /beans\.xml:2:17: .*character that XML forbids/],
    [beans('<a:Note title="&#x1B;"/>'), '\x1b', /beans\.xml:2:16: .*character that XML forbids/],
    [`${beans('<a:Note title="x"/>')}</beans>`, 'x', /beans\.xml:4:1: .*closing tag comes after the root/],
  ];
  for (const [content, title, pattern] of cases) {
    const { result, warnings } = await withWarnings(() => noteIn(content));
    assert.deepEqual([result.title, warnings.length], [title, 1]);
    assert.match(warnings[0], pattern);
  }
});

test('comments, CDATA and sound references bring no warning', async () => {
  const body =
    '<!-- R & D &#0; </x> --><a:Note title="&amp;&#10;&#x1F600;"><a:body><![CDATA[& &#0;]]></a:body></a:Note>';
  const { result, warnings } = await withWarnings(() => noteIn(beans(body)));
  assert.deepEqual([result.title, result.body, warnings], ['&\n😀', '& &#0;', []]);
});

test('a DOCTYPE is refused', () =>
  refuses(
    noteIn(`<?xml version="1.0"?>\n<!DOCTYPE beans [<!ENTITY x "y">]>${beans('')}`),
    /:2:1: a DOCTYPE is not allowed/,
  ));

test('elements may nest 100 levels and no more', async () => {
  const nested = (levels) =>
    beans(
      `<a:Note title="/>"><a:items>${'<s:list>'.repeat(levels - 3)}${'</s:list>'.repeat(levels - 3)}</a:items></a:Note>`,
    );
  assert.equal(JSON.stringify((await noteIn(nested(100))).items).length, 2 * 97);
  for (const levels of [101, 100_000]) await refuses(noteIn(nested(levels)), /limit of 100 levels/);
});

test('one boot reports the faults of every file', async () => {
  const files = [
    file('big.xml', Buffer.alloc(10 * 1024 * 1024 + 1, ' ')),
    'absent.xml',
    { path: 'absent.xml', optional: true },
  ];
  await refuses(
    new Bootstrap().extensions(xmlBeans({ files, packages: {} })).initialize(),
    /limit of 10 MB/,
    /absent\.xml: the file does not exist/,
  );
});

test('a file reaches nothing outside its packages, and no prototype', async () => {
  const faults = [
    ['<a:constructor/>', /has no class, token or annotation "constructor"/],
    ['<a:helper/>', /has no class, token or annotation "helper"/],
    ['<s:Bootstrap/>', /has no class, token or annotation "Bootstrap"/],
    ['<s:Object/>', /cannot be a bean/],
    ['<x:Object xmlns:x="urn:sinter:__proto__"/>', /no package "__proto__"/],
    ['<a:Note __proto__="x"/>', /"__proto__" cannot be set/],
    ['<a:Note><a:constructor><s:entry key="a" value="b"/></a:constructor></a:Note>', /"constructor" cannot be set/],
    ['<a:Note><a:body><s:Exact>app.Note.constructor</s:Exact></a:body></a:Note>', /no package "app.Note"/],
  ];
  await refuses(
    boot(faults.map(([body]) => body).join('\n'), { Note, helper: () => {} }),
    ...faults.map(([, pattern]) => pattern),
  );

  class Options {
    values = {};
  }
  await using container = await boot(
    '<a:Options><a:values><s:entry key="__proto__"><s:value><s:entry key="polluted" value="1"/></s:value></s:entry></a:values></a:Options>',
    { Options },
  );
  const { values } = container.get(Options);
  assert.deepEqual([Object.keys(values), Object.getPrototypeOf(values)], [['__proto__'], Object.prototype]);
});

test('bad options are a TypeError', () => {
  assert.throws(() => xmlBeans(), { name: 'TypeError', message: /takes options as \{ files/ });
  assert.throws(() => xmlBeans({ packages: {} }), { name: 'TypeError', message: /"files"/ });
  assert.throws(() => xmlBeans({ files: [], package: {} }), { name: 'TypeError', message: /no option "package"/ });
  assert.throws(() => xmlBeans({ files: [{ path: 'a', format: 'xml' }], packages: {} }), /no option "format"/);
  assert.throws(() => xmlBeans({ files: [], packages: { Note } }), { name: 'TypeError', message: /"packages"/ });
});

test.run();
