import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import {
  all,
  annotate,
  Any,
  Bootstrap,
  dep,
  Inject,
  Instance,
  Observes,
  optional,
  Produces,
  Singleton,
  token,
} from 'sinter';
import { Config, config, ConfigError, ConfigProperty, converter, listOf } from 'sinter/config';
import { test } from 'uvu';
import { configOf, file, refuses } from './support.js';

const setting = (type, name, defaultValue?) => dep(type, ConfigProperty({ name, defaultValue }));
const url = converter(URL, (text) => new URL(text));
const boot = (options, ...classes) =>
  new Bootstrap()
    .beanClasses(...classes)
    .extensions(config({ env: {}, ...options }))
    .initialize();

function needing(...dependencies) {
  class Needy {
    values;
    constructor(...values) {
      this.values = values;
    }
  }
  return annotate(Needy, [Inject(...dependencies)]);
}

async function injected(options, ...dependencies) {
  const Needy = needing(...dependencies);
  await using container = await boot(options, Needy);
  return container.get(Needy).values;
}

test('settings reach constructors, fields, producers, observers, factories and lookups', async () => {
  const Address = token('Address');
  const Twice = token('Twice');
  class Ping {
    heard;
  }
  @Singleton()
  @Inject(setting(String, 'host'))
  class Server {
    @Inject(Number) @ConfigProperty({ name: 'port' }) port;
    @Inject(Instance.of(Number, ConfigProperty({ name: 'absent' }))) later;
    constructor(readonly host) {}
    @Produces(Address, { inject: [setting(Boolean, 'secure')] }) address(secure) {
      return `${secure ? 'https' : 'http'}://${this.host}:${this.port}`;
    }
    @Observes(Ping, { inject: [setting(String, 'host')] }) hear(ping, host) {
      ping.heard = host;
    }
  }
  await using container = await new Bootstrap()
    .beanClasses(Server)
    .factory(Twice, [setting(Number, 'port')], (port) => port * 2)
    .extensions(config({ env: { HOST: 'h', PORT: '80', SECURE: 'Yes' } }))
    .initialize();
  const ping = new Ping();
  container.emitter().fire(ping);
  assert.deepEqual([container.get(Address), container.get(Twice), ping.heard], ['https://h:80', 160, 'h']);
  assert.equal(container.get(Number, ConfigProperty({ name: 'port' })), 80);
  assert.throws(() => container.get(Server).later.get(), {
    name: 'ConfigError',
    code: 'CONFIG',
    message: /"absent" is not set/,
  });
});

test('a bootstrap property beats the environment, which beats a later file, which beats an earlier one', async () => {
  const files = [file('a.yaml', 'a: 1\nb: 1\nc: 1\nd: 1'), file('b.json', '{"a": 2, "b": 2, "c": 2, "d": null}')];
  const bootstrap = new Bootstrap().property('a', 4).property('list', [1, 2]).property('other', {});
  const loaded = await configOf({ files, env: { A: '3', B: '3', C: undefined } }, bootstrap);
  assert.deepEqual(
    ['a', 'b', 'c', 'd'].map((key) => loaded.get(key, Number)),
    [4, 3, 2, 1],
  );
  assert.deepEqual(
    ['a', 'b', 'other'].map((key) => loaded.sourceOf(key)),
    ['Bootstrap.property()', 'the environment', undefined],
  );
  assert.deepEqual(loaded.get('list', listOf(Number)), [1, 2]);
});

test('the default environment is that of the process, read at each boot', async () => {
  const bootstrap = new Bootstrap().extensions(config());
  process.env.SINTER_TEST_LATE = 'set';
  await using container = await bootstrap.initialize();
  delete process.env.SINTER_TEST_LATE;
  assert.equal(container.get(Config).get('sinter.test-late'), 'set');
});

test('a key is found as written, then with underscores, then in capitals', async () => {
  const env = { 'db.max-size': '1', db_max_size: '2', DB_MAX_SIZE: '3' };
  for (const [key, expected] of Object.entries(env)) {
    assert.equal((await configOf({ env })).get('db.max-size'), expected);
    delete env[key];
  }
});

test("a profile's key beats the plain key within its source only", async () => {
  const files = [
    file('a.properties', '%dev.a=dev\na=plain\n%dev.b=dev\n%prod.c=prod\nc=plain'),
    file('b.yaml', 'b: later\n"%dev":\n  d: ${a}'),
  ];
  const read = async (options) => {
    const loaded = await configOf({ files, ...options });
    return [loaded.profile, ...['a', 'b', 'c', 'd'].map((key) => loaded.getOptional(key))];
  };
  assert.deepEqual(await read({ profile: 'dev' }), ['dev', 'dev', 'later', 'plain', 'dev']);
  assert.deepEqual(await read({}), [undefined, 'plain', 'later', 'plain', undefined]);
  assert.deepEqual(await read({ env: { SINTER_PROFILE: 'prod', _PROD_A: 'env' } }), [
    'prod',
    'env',
    'later',
    'prod',
    undefined,
  ]);
});

test('expressions expand, nest, fall back and can be escaped', async () => {
  const env = {
    HOST: 'h',
    WHICH: 'host',
    A: '${host}:${port:80}',
    B: '${x:${y:http://z}}',
    C: '${${which}}',
    D: '\\${host} $5',
    E: '${x:}',
  };
  const loaded = await configOf({ env, files: [file('a.yaml', 'list: ["${host}", "x,y"]\ncopy: ${list}')] });
  assert.deepEqual(
    ['a', 'b', 'c', 'd', 'e'].map((key) => loaded.get(key)),
    ['h:80', 'http://z', 'h', '${host} $5', ''],
  );
  for (const key of ['list', 'copy']) assert.deepEqual(loaded.get(key, listOf(String)), ['h', 'x,y']);
});

test('numbers and booleans are read as people write them', async () => {
  const numbers = { '007': 7, ' -1.50 ': -1.5, '+1e3': 1000, '.5': 0.5, '0x1F': 31, '0o17': 15, '0': 0 };
  const booleans = { TRUE: true, Yes: true, on: true, '1': true, False: false, NO: false, Off: false, '0': false };
  for (const [type, cases] of [
    [Number, numbers],
    [Boolean, booleans],
  ]) {
    const loaded = await configOf({ env: { A: Object.keys(cases).join(',') } });
    assert.deepEqual(loaded.get('a', listOf(type)), Object.values(cases));
  }
  for (const text of ['54x', '1 000', '1_000', 'NaN', 'Infinity', '1e999', '9007199254740993', ' ']) {
    const loaded = await configOf({ env: { A: text } });
    assert.throws(() => loaded.get('a', Number), ConfigError, text);
  }
});

test('defaults, optional settings, empty values, lists and converters', async () => {
  const options = { env: { EMPTY: '', LINKS: 'http://a/, http://b/x\\,y,' }, converters: [url] };
  const expected = [
    [setting(Number, 'x', 0), 0],
    [setting(Number, 'x', '5'), 5],
    [setting(Boolean, 'x', false), false],
    [setting(String, 'x', ''), ''],
    [setting(listOf(Number), 'x', [1]), [1]],
    [optional(String, ConfigProperty({ name: 'x' })), undefined],
    [setting(String, 'empty', 'unused'), ''],
    [setting(Number, 'empty', 3), 3],
    [setting(listOf(String), 'empty'), []],
    [setting(Array, 'links'), ['http://a/', 'http://b/x,y']],
    [setting(listOf(URL), 'links'), [new URL('http://a/'), new URL('http://b/x,y')]],
    [setting(URL, 'x', 'http://c/'), new URL('http://c/')],
  ];
  assert.deepEqual(
    await injected(options, ...expected.map(([dependency]) => dependency)),
    expected.map(([, value]) => value),
  );
});

test('one boot reports every fault, with its key, source and injection point, and no value', async () => {
  const files = [
    file(
      'app.yaml',
      'db.size: 54hunter2\nflag: ture\nratio: 1,5\nlist: [1, hunter2]\nref: hunter2${nope}\nopen: ${hunter2\nodd: ${hunter2!}',
    ),
  ];
  const faults = [
    [
      setting(Number, 'db.size'),
      /Needy, constructor parameter 1: the value of "db.size" from .*app\.yaml:1 is not a number/,
    ],
    [setting(Boolean, 'flag'), /"flag" from .*:2 is not a boolean/],
    [setting(Number, 'ratio'), /ambiguous as a number: its comma/],
    [setting(listOf(Number), 'list'), /item, number 2, that is not a number/],
    [setting(String, 'list'), /is a list/],
    [setting(String, 'ref'), /refers to "nope", which is not set/],
    [setting(String, 'open'), /never closed/],
    [setting(String, 'odd'), /refers to a key, which is not set/],
    [setting(String, 'db.szie'), /"db.szie" is not set in .*app\.yaml.*DB_SZIE.*did you mean "db.size"/],
    [setting(URL, 'db.url'), /from the environment \(as DB_URL\) was refused by the converter for URL/],
    [setting(Number, 'empty'), /is empty/],
    [setting(Number, 'x', 'hunter2'), /from its defaultValue is not a number/],
    [setting(Date, 'flag'), /Date, which has no converter/],
    [all(String, ConfigProperty({ name: 'list' })), /inject listOf\(String\)/],
    [dep(String, ConfigProperty({})), /needs its key/],
    [token('Absent'), /UNSATISFIED/],
  ];
  const failure = injected(
    { files, env: { DB_URL: 'hunter2', EMPTY: '' }, converters: [url] },
    ...faults.map(([dependency]) => dependency),
  );
  await refuses(failure, ...faults.map(([, pattern]) => pattern));
  assert.doesNotMatch(inspect(await failure.catch((error) => error), { depth: null, showHidden: true }), /hunter2/);
});

test('an unreadable file is not also reported as missing keys', () =>
  refuses(injected({ files: [file('a.yaml', 'a: [')] }, setting(String, 'a')), /not valid YAML/));

test('neither Config nor an explanation shows a value or a default', async () => {
  await using container = await boot({ env: { A: 'hunter2' } }, needing(setting(String, 'b', 'hunter2')));
  const loaded = container.get(Config);
  const explained = container.explain(String, ConfigProperty({ name: 'a', defaultValue: 'hunter2' }));
  assert.doesNotMatch(
    inspect(loaded, { depth: null, showHidden: true }) + JSON.stringify(loaded) + explained,
    /hunter2/,
  );
});

test('bad arguments are a TypeError that names them', async () => {
  const cases = [
    [['a.yaml'], /takes options as \{/],
    [{ file: 'a' }, /no option "file"/],
    [{ files: 'a' }, /"files"/],
    [{ files: [1] }, /"files"/],
    [{ files: [{ path: 'a', encodng: 'latin1' }] }, /no option "encodng"/],
    [{ env: null }, /"env"/],
    [{ profile: 1 }, /"profile"/],
    [{ converters: [URL] }, /"converters"/],
  ];
  for (const [options, message] of cases) assert.throws(() => config(options), { name: 'TypeError', message });
  assert.throws(() => converter(URL), TypeError);
  assert.throws(() => listOf('text'), TypeError);
  const loaded = await configOf({});
  assert.throws(() => loaded.get(), /needs a name/);
});

test('a lookup of every bean of a type leaves the settings out', async () => {
  const Texts = token('Texts');
  await using container = await new Bootstrap()
    .value(String, 'own')
    .factory(Texts, [all(String)], (texts) => texts)
    .extensions(config({ env: { A: 'set' } }))
    .initialize();
  assert.deepEqual(container.get(Texts), ['own']);
  assert.deepEqual([...container.select(String, Any)], ['own']);
  assert.ok([...container.select(Object, Any)].includes('own'));
  assert.equal(container.get(String, Any, ConfigProperty({ name: 'a' })), 'set');
});

test.run();
