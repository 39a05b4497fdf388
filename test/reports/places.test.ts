import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  annotate,
  Bootstrap,
  Default,
  Emitter,
  Implements,
  Inject,
  Observes,
  Produces,
  qualifier,
  Singleton,
  token,
} from 'sinter';
import { AfterBeanDiscovery, defineExtension } from 'sinter/spi';
import { Transactional } from 'sinter/transactions';
import { test } from 'uvu';
import { collected } from '../support/collected.js';
import { Project, root } from '../support/packed.js';
import { beans, onlyProblem, rejection, thrown } from '../support/problems.js';

const file = relative(process.cwd(), fileURLToPath(import.meta.url));
const lines = readFileSync(file, 'utf8').split('\n');

/** The place of the line that ends with this comment. */
const at = (mark: string) => ({ file, line: lines.findIndex((line) => line.endsWith(`// ${mark}`)) + 1 });

const Clock = token<object>('Clock');
const Urgent = qualifier('Urgent');

class Base {
  @Inject(Clock) inherited!: object; // inherited
}

/** A class with a long way from its head to its constructor. */
@Singleton()
@Inject(Clock)
class Shop extends Base {
  describe() {
    return {
      clock: 'not the field',
    };
  }

  @Inject(Clock)
  clock!: object; // field

  @Inject(Emitter.of(Date)) dates!: Emitter<Date>;
  @Inject(Emitter.of(Date, Urgent)) urgentDates!: Emitter<Date>;

  constructor(readonly first: object) {
    super();
  }

  @Produces(String) readonly title = 'shop'; // producer field

  @Observes(Date)
  @Default()
  onDate(_date: Date) {} // observer
}
const head = { file, line: lines.findIndex((line) => line.startsWith('class Shop')) + 1 };

test('a problem gives the line of a class, a field and an inherited field, in its message and as data', async () => {
  const { message, places } = await onlyProblem(beans(Shop));
  assert.deepEqual(places, [
    { subject: 'Shop, constructor parameter 1', ...head },
    { subject: 'Shop.inherited', ...at('inherited') },
    { subject: 'Shop.clock', ...at('field') },
  ]);
  assert.ok(message.includes(`Shop.clock  (${file}:${at('field').line})\n`));
});

test('a deployment places beans, producers, observers, points and extensions, and knows their modules', async () => {
  const audit = defineExtension('audit', (on) => on(RegExp, () => {})); // extension
  const storage = (bootstrap: Bootstrap) => {
    bootstrap.value(Clock, {}); // value
    bootstrap.factory(Number, [], () => 1); // factory
    bootstrap.alias(token('Timer'), Clock); // alias
    bootstrap.extensions(audit).beanClasses(Shop);
  };
  const deployment = await new Bootstrap().use(storage).inspect();
  const bean = (name: string) => deployment.beans.find((found) => String(found) === name)!;
  const subjects = [
    [bean('Shop'), head],
    [bean('Shop.title'), at('producer field')],
    [bean('Clock'), at('value')],
    [bean('Number'), at('factory')],
    [bean('alias Timer'), at('alias')],
    [deployment.observers.find(({ declaringBean }) => declaringBean)!, at('observer')],
    [deployment.observers.find(({ source }) => source)!, at('extension')],
    [deployment.extensions[0]!, at('extension')],
  ] as const;
  for (const [subject, place] of subjects)
    assert.deepEqual([deployment.placeOf!(subject), deployment.moduleOf!(subject)], [place, 'storage']);
  assert.deepEqual(deployment.placeOf!(bean('Shop').injectionPoints[2]!), at('field'));
  assert.equal(deployment.placeOf!(bean('BeanManager')), undefined);
});

test('a deployment links problems to beans, points to faults, and emitters to observers', async () => {
  const deployment = await beans(Shop).value(Clock, {}).value(Clock, {}).inspect();
  assert.deepEqual(deployment.beansOf!(deployment.problems[0]!).map(String), ['Shop', 'Clock', 'Clock']);
  const points = deployment.beans[0]!.injectionPoints.slice(2);
  assert.deepEqual(
    points.map((point) => [point.member, deployment.faultOf!(point), ...deployment.observersOf!(point).map(String)]),
    [
      ['clock', 'ambiguous'],
      ['dates', undefined, 'Shop.onDate()'],
      ['urgentDates', undefined],
    ],
  );
});

test("what an extension's own message names is placed and linked too", async () => {
  const complain = (event: AfterBeanDiscovery) => event.addProblem('Shop.title is too short');
  const bootstrap = beans(Shop).value(Clock, {});
  const deployment = await bootstrap.observe(AfterBeanDiscovery, complain).inspect(); // observe
  assert.deepEqual(deployment.problems[0]!.places, [
    { subject: 'Shop.title', ...at('producer field') },
    { subject: 'extension "Bootstrap.observe"', ...at('observe') },
  ]);
  assert.deepEqual(deployment.beansOf!(deployment.problems[0]!).map(String), ['Shop.title']);
});

test('a problem with a call of Bootstrap gives the line of the call', async () => {
  class Plain {}
  const calls = {
    scan: new Bootstrap().scan('no-such-folder'), // scan
    replace: new Bootstrap().replace(Clock, Plain), // replace
    replaceValue: new Bootstrap().replaceValue(Clock, {}), // replaceValue
    alternatives: new Bootstrap().alternatives(Plain), // alternatives
  };
  for (const [call, bootstrap] of Object.entries(calls)) {
    const { places } = await onlyProblem(bootstrap.copy());
    assert.equal(places![0]!.line, at(call).line, call);
  }
});

test('a failed boot mentions sinter report once, also when it quotes another', async () => {
  const inner = await rejection(beans(Shop).validate());
  const outer = await rejection(new Bootstrap().observe(AfterBeanDiscovery, () => Promise.reject(inner)).validate());
  for (const { message } of [inner, outer]) assert.equal(message.match(/sinter report/g).length, 1);
});

test('a failed lookup looks for no place, and code from no file has none', async () => {
  await using container = await beans().value(Clock, {}).value(Clock, {}).initialize();
  assert.doesNotMatch(thrown(() => container.get(Clock)).message, /\.ts:\d/);
  assert.equal((await beans().inspect()).placeOf!(Map), undefined);
});

test('an object without a class is given no place inside Sinter', async () => {
  await using container = await beans().initialize();
  const { problems } = thrown(() => container.beanManager.intercept({ save() {} }, Transactional()));
  assert.deepEqual(
    problems.map(({ code, places }) => [code, places]),
    [['MISSING_EXTENSION', []]],
  );
});

test('a class that bears @Implements can be collected, also after a report has placed it', async () => {
  async function placeOne() {
    const Port = token('Port');
    const Unlisted = annotate(class Unlisted {}, [Implements(Port)]);
    await onlyProblem(new Bootstrap().factory(String, [Port], String), /Unlisted implements Port.*\.ts:\d+/);
    return new WeakRef(Unlisted);
  }
  assert.ok(await collected(await placeOne()));
});

const project = new Project();
project.write({
  'my app/main.js': `import { annotate, Bootstrap, Inject, qualifier } from '${pathToFileURL(join(root, 'dist/src/index.js')).href}';
    function branch(taken) { if (taken) { return 1; } else { return 2; } }
    branch(true);
    class Lonely {}
    qualifier('Fast');
    await new Bootstrap().value(Date, new Date()).beanClasses(annotate(Lonely, [Inject(Date)])).initialize();
    console.log(process.moduleLoadList.includes('NativeModule inspector'));
    await new Bootstrap().beanClasses(Lonely).validate().catch(({ problems }) => console.log(JSON.stringify(problems[0].places)));
    //# sourceMappingURL=lost.js.map`,
});

test('a sound boot does not load the inspector, and a failed one leaves block coverage whole', async () => {
  const printed = await project.succeed(process.execPath, ['my app/main.js'], { env: { NODE_V8_COVERAGE: 'counts' } });
  const place = { subject: 'Lonely, constructor parameter 1', file: join('my app', 'main.js'), line: 4 };
  assert.equal(printed, `false\n${JSON.stringify([place])}\n`);
  const [counts] = readdirSync(join(project.dir, 'counts'));
  const { result } = JSON.parse(readFileSync(join(project.dir, 'counts', counts!), 'utf8'));
  const { functions } = result.find(({ url }) => url.endsWith('main.js'));
  assert.ok(functions.find(({ functionName }) => functionName === 'branch').isBlockCoverage);
});

test('where the inspector is forbidden, a report leaves the places out', async () => {
  const permission = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  const flags = [permission, '--allow-fs-read=*', 'my app/main.js'];
  assert.equal(await project.succeed(process.execPath, flags, { env: { NODE_V8_COVERAGE: '' } }), 'false\n[]\n');
});

test.run();
