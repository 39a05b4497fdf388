import assert from 'node:assert/strict';
import { annotate, Bootstrap, dep, Inject } from 'sinter';
import { config, ConfigProperty, listOf, settings } from 'sinter/config';
import { renderReport } from 'sinter/probe';
import { test } from 'uvu';
import { z } from 'zod';
import { Project } from '../support/packed.js';
import { ask, dataOf, probed } from './probe-support.js';

const project = new Project();
project.write({ 'app.yaml': 'db:\n  max-size: 987654\nhosts:\n  - secret-a\n  - secret-b\nspare: secret-spare\n' });

const Db = settings('db', z.object({ password: z.string(), maxSize: z.number() }));
const Pool = annotate(class Pool {}, [Inject(Db, dep(listOf(String), ConfigProperty({ name: 'hosts' })))]);
const Mail = annotate(class Mail {}, [
  Inject(dep(String, ConfigProperty({ name: 'mail.key', defaultValue: 'secret-default' }))),
]);
const env = { DB_PASSWORD: 'secret-password', EDITOR: 'secret-editor' };
const configured = () =>
  new Bootstrap()
    .beanClasses(Pool, Mail)
    .extensions(config({ files: [`${project.dir}/app.yaml`], env, profile: 'dev' }));

const rowsOf = (html) =>
  dataOf(html)
    .settings.keys.map(({ key, source, readers }) => [
      key,
      source?.split(/[\\/]/).at(-1),
      ...readers.map((r) => r.bean),
    ])
    .sort(([a], [b]) => a.localeCompare(b));

test('each key is listed once, with its source and who injects it', async () => {
  await using app = await probed({}, configured());
  const { body } = await ask(app.url);
  assert.deepEqual(rowsOf(body), [
    ['db.max-size', 'app.yaml:2', 'Pool'],
    ['db.password', 'the environment', 'Pool'],
    ['EDITOR', 'the environment'],
    ['hosts', 'app.yaml:3', 'Pool'],
    ['mail.key', undefined, 'Mail'],
    ['spare', 'app.yaml:6'],
  ]);
  assert.equal(dataOf(body).settings.profile, 'dev');
});

test('no value and no default reaches the page, its answers or a report', async () => {
  await using app = await probed({ showValues: true }, configured());
  const { body } = await ask(app.url);
  const questions = dataOf(body).types.map(
    ({ qualifiers }, type) => `type=${type}&qualifier=${qualifiers.at(-1) ?? 0}`,
  );
  const answers = await Promise.all(questions.map((question) => ask(`${app.url}api/explain?${question}`)));
  const report = renderReport(await configured().inspect());
  const everything = [body, JSON.stringify([answers, await app.activity()]), report].join();
  assert.doesNotMatch(everything, /secret-|\b987654\b/);
});

test('a report has the keys that injection points name', async () => {
  assert.deepEqual(rowsOf(renderReport(await configured().inspect())), [
    ['hosts', undefined, 'Pool'],
    ['mail.key', undefined, 'Mail'],
  ]);
});

test('keys that nothing injects are cut off at 2,000, and counted', async () => {
  const many = Object.fromEntries(Array.from({ length: 2005 }, (_, index) => [`KEY${index}`, 'x']));
  await using app = await probed({}, new Bootstrap().beanClasses(Mail).extensions(config({ env: many })));
  const { keys, omitted } = dataOf((await ask(app.url)).body).settings;
  assert.deepEqual([keys.length, omitted, keys[0].key], [2001, 5, 'mail.key']);
});

test("a child container's page has its own settings, not its parent's", async () => {
  await using parent = await configured().initialize();
  const Child = annotate(class Child {}, [Inject(Pool, dep(String, ConfigProperty({ name: 'spare' })))]);
  await using app = await probed(
    {},
    new Bootstrap()
      .parent(parent)
      .beanClasses(Child)
      .extensions(config({ env: { SPARE: 'x' } })),
  );
  assert.deepEqual(rowsOf((await ask(app.url)).body), [['spare', 'the environment', 'Child']]);
});

test('without config() and durable() there are no settings and no queues', async () => {
  await using app = await probed();
  const data = dataOf((await ask(app.url)).body);
  assert.deepEqual([data.settings, data.live.durable], [undefined, false]);
  const { status, body } = await ask(`${app.url}api/durable`);
  assert.equal(status, 404);
  assert.match(body, /durable\(\)/);
});

test.run();
