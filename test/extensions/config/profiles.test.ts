import assert from 'node:assert/strict';
import { annotate, Bootstrap } from 'sinter';
import { config, IfProfile } from 'sinter/config';
import { test } from 'uvu';
import { read, refuses, withWarnings } from './support.js';

/** The value of `a` under each profile. */
async function under(name, text, ...profiles) {
  const values = [];
  for (const profile of profiles) values.push((await read(name, text, { profile })).getOptional('a'));
  return values;
}

test('a key for several profiles holds under each, and yields to the key for one', async () => {
  const files = {
    'a.properties': '%test.a=own\n%dev,test.a=shared\na=plain',
    'a.yaml': '"%test.a": own\n"%dev, test":\n  a: shared\na: plain',
  };
  for (const [name, text] of Object.entries(files)) {
    assert.deepEqual(await under(name, text, 'dev', 'test', 'de', undefined), ['shared', 'own', 'plain', 'plain']);
    assert.deepEqual((await read(name, text, { profile: 'dev' })).keys(), ['a']);
  }
});

test('of several active profiles the later wins', async () => {
  const text = '%eu.a=eu\n%dev.a=dev\n%dev.b=dev\na=plain';
  assert.deepEqual(await under('a.properties', text, 'dev,eu', 'eu, dev', 'eu,x'), ['eu', 'dev', 'eu']);
  const loaded = await read('a.properties', text, { env: { SINTER_PROFILE: 'dev,eu' } });
  assert.deepEqual([loaded.profile, loaded.get('a'), loaded.get('b')], ['dev,eu', 'eu', 'dev']);
  assert.equal((await read('a.yaml', 'sinter.profile: [dev, eu]')).profile, 'dev,eu');
});

test('IfProfile holds under any active profile', async () => {
  const classes = ['dev', 'eu', 'prod'].map((profile) => annotate(class {}, [IfProfile(profile)]));
  await using container = await new Bootstrap()
    .beanClasses(...classes)
    .extensions(config({ env: {}, profile: 'dev,eu' }))
    .initialize();
  assert.deepEqual(
    classes.map((type) => container.select(type).isUnsatisfied()),
    [false, false, true],
  );
});

for (const key of ['spring.config.activate.on-profile', 'spring.profiles', 'sinter.on-profile']) {
  test(`${key} chooses documents`, async () => {
    const files = {
      'a.yaml': `a: plain\n---\n${key}: eu\na: eu\n---\n${key}: [dev, test]\na: dev\n`,
      'a.properties': `a=plain\n#---\n${key}="eu"\na=eu\n!---\n# note\n${key}=dev,test\na=dev\n`,
    };
    for (const [name, text] of Object.entries(files)) {
      const values = await under(name, text, undefined, 'eu', 'test', 'dev,eu', 'eu,dev');
      assert.deepEqual(values, ['plain', 'eu', 'dev', 'eu', 'dev'], name);
    }
  });
}

test('a condition may be an expression', async () => {
  const text = (condition) => `a: no\n---\nspring:\n  config.activate:\n    on-profile: "${condition}"\na: yes`;
  assert.deepEqual(await under('a.yaml', text('!prod'), undefined, 'dev', 'dev,prod'), ['yes', 'yes', 'no']);
  assert.deepEqual(await under('a.yaml', text('p & (eu | us)'), 'p', 'us', 'us,p'), ['no', 'no', 'yes']);
  assert.deepEqual(await under('a.yaml', text('default'), undefined, 'dev'), ['yes', 'no']);
  for (const malformed of ['', 'a & b | c', '(a', 'a b', '${X}', '!'.repeat(100_000)]) {
    await refuses(
      read('a.yaml', text(malformed)),
      /a\.yaml:5: spring\.config\.activate\.on-profile must name profiles/,
    );
  }
});

test('a condition in camel case counts too, and one that is left blank is refused', async () => {
  assert.deepEqual(await under('a.yaml', 'a: no\n---\nsinter.onProfile: p\na: yes', undefined, 'p'), ['no', 'yes']);
  await refuses(read('a.yaml', 'a: 1\n---\nsinter:\n  on-profile:\na: 2'), /a\.yaml:4: .* must name profiles/);
});

test('a document without a condition always holds, may choose the profile, and beats those before it', async () => {
  const loaded = await read('a.yaml', 'sinter.profile: dev\na: 1\n---\nspring.profiles: dev\na: 2\nb: 2\n---\nb: 3');
  assert.deepEqual([loaded.get('a'), loaded.get('b'), loaded.sourceOf('a')?.at(-1)], ['2', '3', '5']);
  assert.deepEqual(await under('a.yaml', 'b: 1\n---\nspring.profiles.active: x\na: 1', undefined), ['1']);
});

test('#--- that only decorates a comment divides nothing', async () => {
  assert.deepEqual(await under('a.properties', '%dev.a=dev\n#---\na=plain', 'dev'), ['dev']);
  const text = 'a=plain\n#---\nsinter.on-profile=prod\n# Database\n#---\na=prod';
  assert.deepEqual(await under('a.properties', text, undefined, 'prod'), ['plain', 'prod']);
});

test("Sinter's key switches off a file of one document", async () => {
  assert.deepEqual(await under('a.yaml', 'sinter.on-profile: dev\na: 1', 'dev', 'prod'), ['1', undefined]);
});

test('a key that chooses nothing is named in a warning', async () => {
  for (const [text, pattern] of [
    ['spring.profiles: dev\na: 1', /a\.yaml:1: spring\.profiles does not switch off a file of one document/],
    ['a: 1\n---\nspring.config.activate.on-cloud-platform: kubernetes\na: 2', /a\.yaml:3: .* is not supported/],
    ['a: 1\n---\nsinter: { on-profile: "!x", profile: x }', /a\.yaml:3: sinter\.profile chooses no profile/],
  ]) {
    const { result, warnings } = await withWarnings(() => under('a.yaml', text, undefined));
    assert.deepEqual([result, warnings.length], [['1'], 1]);
    assert.match(warnings[0], pattern);
  }
});

test.run();
