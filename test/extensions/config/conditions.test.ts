import assert from 'node:assert/strict';
import {
  annotate,
  AroundInvoke,
  Bootstrap,
  dep,
  Implements,
  Inject,
  Interceptor,
  interceptorBinding,
  Priority,
  Produces,
  Specializes,
  stereotype,
  token,
} from 'sinter';
import { config, ConfigProperty, IfProfile, IfProperty, UnlessProperty } from 'sinter/config';
import { DefaultBean, defaults } from 'sinter/defaults';
import { AfterBeanDiscovery, defineExtension } from 'sinter/spi';
import { test } from 'uvu';
import { problemsOf, refuses } from './support.js';

const Mailer = token('Mailer');

async function isOn(options, ...annotations) {
  const Feature = annotate(class Feature {}, annotations);
  await using container = await new Bootstrap()
    .beanClasses(Feature)
    .extensions(config({ env: {}, ...options }))
    .initialize();
  return container.select(Feature).isResolvable();
}

test('IfProperty compares by the type of its value, and UnlessProperty is its opposite', async () => {
  const cases = [
    ['a', 'Yes', true],
    ['a', 'off', false],
    ['a', undefined, false],
    [{ name: 'a', value: 'smtp' }, 'smtp', true],
    [{ name: 'a', value: 'smtp' }, 'file', false],
    [{ name: 'a', value: 2 }, '2.0', true],
    [{ name: 'a', value: false }, 'no', true],
    [{ name: 'a', matchIfMissing: true }, undefined, true],
  ];
  for (const [condition, A, expected] of cases) {
    assert.equal(await isOn({ env: { A } }, IfProperty(condition)), expected);
    assert.equal(await isOn({ env: { A } }, UnlessProperty(condition)), !expected);
  }
});

test('IfProfile takes one profile or several, and every condition must hold', async () => {
  assert.equal(await isOn({ profile: 'dev' }, IfProfile('dev')), true);
  assert.equal(await isOn({ profile: 'test' }, IfProfile(['dev', 'test'])), true);
  assert.equal(await isOn({}, IfProfile('dev')), false);
  assert.equal(
    await isOn({ profile: 'dev', env: { A: 'true' } }, IfProfile('dev'), IfProperty('a'), IfProperty('b')),
    false,
  );
});

test('a stereotype can hold a condition', async () => {
  const DevOnly = stereotype('DevOnly', IfProfile('dev'));
  assert.deepEqual([await isOn({ profile: 'dev' }, DevOnly()), await isOn({}, DevOnly())], [true, false]);
});

test('a condition that cannot be judged is a problem that names the bean', async () => {
  await refuses(isOn({ env: { A: 'hunter2' } }, IfProperty('a')), /Feature.*"a" from the environment .*not a boolean/);
  await refuses(isOn({}, IfProperty()), /@IfProperty needs a key/);
  await refuses(isOn({}, IfProfile()), /@IfProfile needs a profile/);
});

test('a default steps in for a class, producer or synthetic bean that is off, in any order of extensions', async () => {
  const on = IfProperty('mail');
  @DefaultBean()
  @Implements(Mailer)
  class Console {}
  @on
  @Implements(Mailer)
  class Smtp {}
  class Mailers {
    @on @Produces(Mailer) make() {
      return new Smtp();
    }
  }
  const synthetic = defineExtension('synthetic', (observe) =>
    observe(AfterBeanDiscovery, (event) =>
      event
        .addBean()
        .addType(Mailer)
        .add(on)
        .produceWith(() => new Smtp()),
    ),
  );
  for (const add of [(b) => b.beanClasses(Smtp), (b) => b.beanClasses(Mailers), (b) => b.extensions(synthetic)]) {
    for (const [MAIL, expected] of [
      ['true', Smtp],
      ['false', Console],
    ]) {
      const extensions = [defaults(), config({ env: { MAIL } })];
      for (const order of [extensions, extensions.toReversed()]) {
        await using container = await add(new Bootstrap().beanClasses(Console).extensions(...order)).initialize();
        assert.ok(container.get(Mailer) instanceof expected);
      }
    }
  }
});

test('beans that are off or displaced need no settings, and explain() says why without the value', async () => {
  const needsHost = Inject(dep(String, ConfigProperty({ name: 'host' })));
  const Off = annotate(class Off {}, [IfProperty({ name: 'mail', value: 'smtp' }), Implements(Mailer), needsHost]);
  const Displaced = annotate(class Displaced {}, [DefaultBean(), Implements(Mailer), needsHost]);
  const bootstrap = new Bootstrap().beanClasses(Off, Displaced).value(Mailer, 'given');
  await using container = await bootstrap.extensions(config({ env: { MAIL: 'hunter2' } }), defaults()).initialize();
  assert.match(container.explain(Mailer), /@IfProperty: "mail" from the environment has another value/);
  assert.doesNotMatch(container.explain(Mailer), /hunter2/);
});

test('a specializer that is off leaves its parent in place', async () => {
  class Real {}
  @IfProfile('test')
  @Specializes()
  class Fake extends Real {}
  await using container = await new Bootstrap()
    .beanClasses(Real, Fake)
    .extensions(config({ env: {} }))
    .initialize();
  assert.equal(container.get(Real).constructor, Real);
});

test('a condition without config() says which extension to add', async () => {
  @IfProfile('dev')
  class Feature {}
  assert.match((await problemsOf(new Bootstrap().beanClasses(Feature).initialize()))[0], /IfProfile[^]*config/);
});

test('conditions switch an interceptor, also from a stereotype, and a bad value there is a problem', async () => {
  const Traced = interceptorBinding('Traced');
  @Traced()
  class Job {
    run() {
      return 'plain';
    }
  }
  const run = async (trace, condition) => {
    @Interceptor()
    @Traced()
    @Priority(1)
    class Tracer {
      @AroundInvoke() around() {
        return 'traced';
      }
    }
    await using container = await new Bootstrap()
      .beanClasses(Job, annotate(Tracer, [condition]))
      .extensions(config({ env: { trace } }))
      .initialize();
    return container.get(Job).run();
  };
  for (const condition of [IfProperty('trace'), stereotype('Tracing', IfProperty('trace'))()]) {
    assert.deepEqual([await run('on', condition), await run('off', condition)], ['traced', 'plain']);
    await refuses(run('ture', condition), /Tracer.*"trace".*not a boolean/);
  }
});

test.run();
