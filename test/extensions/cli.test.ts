import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import { run } from '../../dist/extensions/cli/run.js';
import { Project, root } from '../support/packed.js';
import { NAMES } from './probe-apps/awkward.js';
import { dataOf } from './probe-support.js';

const project = new Project();
const sinter = (...args) => project.run(process.execPath, [join(root, 'dist/extensions/cli/main.js'), ...args]);
const [sound, broken, awkward, noisy] = ['sound', 'broken', 'awkward', 'noisy'].map((name) =>
  join(root, `test/extensions/probe-apps/${name}.js`),
);

test('--help and --version', async () => {
  const [help, version] = await Promise.all([sinter('--help'), sinter('-v')]);
  assert.match(help.stdout, /^Usage: sinter/);
  assert.equal(version.stdout.trim(), JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).version);
});

test('check exits with 0 for a sound application, and with 1 and the report for a broken one', async () => {
  const [good, bad] = await Promise.all([sinter('check', sound), sinter('check', broken)]);
  assert.deepEqual(good, { status: 0, stdout: 'No problems: 9 beans, 2 observers\n', stderr: '' });
  assert.equal(bad.status, 1);
  assert.match(bad.stdout, /^Sinter could not start: 1 problem\n\n1\) UNSATISFIED .*Ledger/);
});

test("check warns, creates no bean, keeps the application's output out of its JSON, and exits", async () => {
  const { status, stdout, stderr } = await sinter('check', noisy, '--json');
  const { ok, problems, warnings } = JSON.parse(stdout);
  assert.deepEqual([status, ok, problems, stderr], [0, true, [], 'loading the application\n']);
  assert.deepEqual(new Set(warnings.map(({ code }) => code)), new Set(['NOT_ENABLED', 'UNOBSERVED_EVENT']));
});

test('explain finds a type by name, and explains each of two that share one', async () => {
  const [mailer, twins] = await Promise.all([sinter('explain', sound, 'Mailer'), sinter('explain', awkward, 'Twin')]);
  assert.match(mailer.stdout, /SmtpMailer.*nobody has a fax/s);
  assert.match(twins.stdout, /^2 different types are called Twin/);
});

test('graph has injections and declarations', async () => {
  const { nodes, edges } = JSON.parse((await sinter('graph', sound, '--format', 'json')).stdout);
  const label = (id) => nodes.find((node) => node.id === id).label;
  assert.deepEqual(edges.map(({ from, kind, to }) => `${label(from)} ${kind} ${label(to)}`).sort(), [
    'Checkout injects Cart',
    'Checkout injects Clocks.clock()',
    'Clocks.clock() declared-by Clocks',
    'Receipts injects SmtpMailer',
  ]);
});

project.write({
  'faulty.js': `import { annotate, Bootstrap, dep, Inject, Named, qualifier } from '${pathToFileURL(join(root, 'dist/src/index.js')).href}';
    const [Fast, Zone] = [qualifier('Fast'), qualifier('Zone')];
    class Shop {}
    export default new Bootstrap()
      .beanClasses(annotate(Shop, [Inject(String, dep(Date, Fast))]))
      .value(String, '', Named('a b'))
      .value(String, '')
      .value(String, '', Fast, Zone({ id: 'eu' }));`,
});
const faulty = join(project.dir, 'faulty.js');

test('check --json gives places and beans as data', async () => {
  const { problems } = JSON.parse((await sinter('check', 'faulty.js', '--json')).stdout);
  assert.deepEqual(problems[0].beans, ['Shop', 'String', 'String (2)']);
  assert.deepEqual(problems[0].places, [
    { subject: 'Shop, constructor parameter 1', file: 'faulty.js', line: 3 },
    { subject: 'String', file: 'faulty.js', line: 6 },
    { subject: 'String', file: 'faulty.js', line: 7 },
  ]);
});

test('explain takes qualifiers, with or without what a shell would need quoted', async () => {
  const cases = [
    [['Fast'], /^String with @Fast\n +chosen .*faulty\.js:8/],
    [['@Fast()', 'Zone={id:eu}'], /^String with @Fast @Zone\(\{ id: "eu" \}\)\n +chosen .*faulty\.js:8/],
    [['Named=a b'], /chosen .*faulty\.js:6/],
    [['@Named("a b")'], /chosen .*faulty\.js:6/],
    [['Named=other'], /^UNSATISFIED {2}no bean matches String with @Named\("other"\)/],
    [['Any'], /^AMBIGUOUS {2}3 beans/],
  ] as const;
  for (const [qualifiers, answer] of cases)
    assert.match((await run(['explain', faulty, 'String', ...qualifiers])).stdout, answer);
  for (const [qualifiers, refusal] of [
    [['Slow'], /no qualifier "Slow"\. It has: @Any, @Default, @Fast, @Zone/],
    [['Fast', '@Fast'], /^sinter: @Fast is given twice\.$/],
  ] as const) {
    const { status, stderr } = await run(['explain', faulty, 'String', ...qualifiers]);
    assert.equal(status, 2);
    assert.match(stderr, refusal);
  }
});

test('graph marks ambiguous and unsatisfied edges in each format', async () => {
  const graph = async (format: string) => (await run(['graph', faulty, '--format', format])).stdout;
  const { edges, unsatisfied } = JSON.parse(await graph('json'));
  assert.deepEqual(edges, [
    { from: 'n0', to: 'n1', kind: 'injects', fault: 'ambiguous' },
    { from: 'n0', to: 'n2', kind: 'injects', fault: 'ambiguous' },
  ]);
  assert.deepEqual(unsatisfied, [
    { from: 'n0', site: 'Shop, constructor parameter 2', type: 'Date', qualifiers: ['@Fast'] },
  ]);
  assert.match(
    await graph('mermaid'),
    /m0\["Date<br>@Fast"\].*n0 -\. ambiguous \.-> n2\n {2}n0 -\. unsatisfied \.-> m0.*linkStyle 0,1,2 /s,
  );
  assert.match(await graph('dot'), /n0 -> n2 \[.*"ambiguous", color=red.*\n {2}n0 -> m0 \[.*"unsatisfied", color=red/);
});

test('names stay text in Mermaid and DOT', async () => {
  const [mermaid, dot] = await Promise.all([sinter('graph', awkward), sinter('graph', awkward, '--format=dot')]);
  const mermaidLabels = [...mermaid.stdout.matchAll(/^ {2}n\d+\["([^"<>&\\]*)<br>Dependent"\]$/gm)].map(([, label]) =>
    label.replaceAll(/#(\d+);/g, (_, code) => String.fromCodePoint(code)),
  );
  const dotLabels = [...dot.stdout.matchAll(/^ {2}n\d+ \[label=("(?:[^"\\]|\\.)*")\];$/gm)].map(([, label]) =>
    JSON.parse(label).split('\n')[0].replaceAll('&amp;', '&'),
  );
  for (const labels of [mermaidLabels, dotLabels]) assert.deepEqual(labels.slice(0, 4), NAMES.slice(0, 4));
  assert.equal(mermaid.stdout.match(/-->/g)!.length, 5);
});

test('names that Mermaid would act on, even as entity codes, are broken by a zero-width space', async () => {
  const names = ['direction TB', 'A$$b$$', 'fa:fa-car', 'a\\nb', 'ﬂ°°60¶ß'];
  project.write({
    'triggers.js': `import { Bootstrap } from ${JSON.stringify(pathToFileURL(join(root, 'dist/src/index.js')))};
      const named = (value) => Object.defineProperty(class {}, 'name', { value });
      export default new Bootstrap().beanClasses(...${JSON.stringify(names)}.map(named));`,
  });
  const { stdout } = await sinter('graph', 'triggers.js');
  const shown = stdout.replaceAll(/#(\d+);/g, (_, code) => String.fromCodePoint(code));
  assert.doesNotMatch(shown, /direction\s|\$\$|:fa-|\\n|ﬂ°|¶ß/);
  for (const name of names) assert.ok(shown.replaceAll('\u200b', '').includes(`["${name}<br>`), name);
});

test('report is written for a failed boot too', async () => {
  const { status, stdout, stderr } = await sinter('report', broken, '--out', 'new/report.html');
  assert.deepEqual([status, stdout], [1, 'Wrote new/report.html\n']);
  assert.match(stderr, /has 1 problem/);
  const { title, model } = dataOf(readFileSync(join(project.dir, 'new/report.html'), 'utf8'));
  assert.deepEqual([title, model.problems[0].code], ['broken.js', 'UNSATISFIED']);
});

test('a wrong call, or a module that does not load, exits with 2 and says why', async () => {
  project.write({
    'throws.js': 'throw new Error("no database");',
    'number.js': 'export default 1;',
    'copy.js': 'export default new (class Bootstrap {})();',
  });
  const cases = [
    [[], /No command was given/],
    [['frob', sound], /no command "frob"/],
    [['explain', sound], /Expected: sinter explain <module> <Type>/],
    [['explain', sound, 'mailr'], /no type "mailr"\. It has: .*Mailer/],
    [['check', sound, '--out', 'x'], /has no option --out/],
    [['check', sound, '--frob'], /Unknown option '--frob'/],
    [['graph', sound, '--format', 'png'], /Choose from: mermaid, dot, json/],
    [['report', 'number.js', '--out', './number.js'], /would overwrite/],
    [['report', sound, '--out', '.'], /Could not write/],
    [['check', 'missing.js'], /no file missing\.js/],
    [['check', 'throws.js'], /did not load:\nError: no database/],
    [['check', 'number.js'], /must be a Bootstrap/],
    [['check', 'copy.js'], /another copy of Sinter/],
  ] as const;
  // A process for each case would be slow, so all but one go straight to the function that the command calls.
  const before = process.cwd();
  process.chdir(project.dir);
  try {
    for (const [args, message] of cases) {
      const { status, stdout, stderr } = await run([...args]);
      assert.match(stderr, message);
      assert.deepEqual([status, stdout], [2, undefined]);
    }
  } finally {
    process.chdir(before);
  }
  const { status, stdout, stderr } = await sinter('check', 'throws.js');
  assert.deepEqual([status, stdout], [2, '']);
  assert.match(stderr, /no database/);
});

test.run();
