import assert from 'node:assert/strict';
import { inspect, types } from 'node:util';
import { annotate, Bootstrap, dep, Inject, optional } from 'sinter';
import { ByteSize, Config, config, ConfigProperty, Duration, IfProfile, RawText, settings } from 'sinter/config';
import { BeanManager } from 'sinter/spi';
import { test } from 'uvu';
import * as v from 'valibot';
import { z } from 'zod';
import { file, refuses, withWarnings } from './support.js';

function needing(...dependencies) {
  class Needy {
    constructor(readonly value?) {}
  }
  return annotate(Needy, [Inject(...dependencies)]);
}

const bootstrap = (options, ...classes) =>
  new Bootstrap().beanClasses(...classes).extensions(config({ env: {}, ...options }));

async function injected(dependency, yaml, env = {}) {
  const Needy = needing(dependency);
  await using container = await bootstrap({ files: [file('a.yaml', yaml)], env }, Needy).initialize();
  return container.get(Needy).value;
}

const LIBRARIES = {
  zod: {
    ...z,
    or: (schema, value?) => (value === undefined ? schema.optional() : schema.default(value)),
    atLeast: (minimum) => z.number().min(minimum),
    oneOf: z.enum,
    fallback: (schema, value) => schema.catch(value),
    checked: (schema, check) => schema.refine(check, { error: ({ input }) => `bad ${JSON.stringify(input)}` }),
    checkedLater: (schema, check) => z.object({ a: schema.refine(check) }),
  },
  valibot: {
    ...v,
    or: v.optional,
    atLeast: (minimum) => v.pipe(v.number(), v.minValue(minimum)),
    oneOf: v.picklist,
    checked: (schema, check) => v.pipe(schema, v.check(check)),
    checkedLater: (schema, check) => v.objectAsync({ a: v.pipeAsync(schema, v.checkAsync(check)) }),
  },
};

for (const [library, s] of Object.entries(LIBRARIES)) {
  const bound = (members, yaml, env?, options?) => injected(settings('db', s.object(members), options), yaml, env);

  test(`${library}: text becomes what the schema asks for, in nested objects and lists too`, async () => {
    const members = {
      code: s.string(),
      port: s.number(),
      ssl: s.boolean(),
      big: s.bigint(),
      level: s.literal(3),
      limit: s.union([s.literal('auto'), s.number()]),
      ports: s.array(s.number()),
      one: s.array(s.number()),
      servers: s.array(s.object({ host: s.string(), weight: s.or(s.number(), 1) })),
      pool: s.object({ size: s.or(s.number(), 4) }),
      tls: s.or(s.object({ key: s.string() })),
      retries: s.or(s.number(), 2),
      guarded: s.fallback(s.number(), 5),
      auth: s.union([s.object({ token: s.string() }), s.object({ id: s.number(), on: s.boolean() })]),
    };
    const yaml = `db:
      { code: 007, port: "\${p}", ssl: 1, big: 9007199254740993, level: 3, limit: 7, ports: "1, 2", one: 5, retries: "",
        servers: [{ host: 1 }, { host: b, weight: 2 }], guarded: 10, auth: { id: 1, on: 1 } }`;
    assert.deepEqual(await bound(members, yaml, { P: '80' }), {
      code: '007',
      port: 80,
      ssl: true,
      big: 9007199254740993n,
      level: 3,
      limit: 7,
      ports: [1, 2],
      one: [5],
      servers: [
        { host: '1', weight: 1 },
        { host: 'b', weight: 2 },
      ],
      pool: { size: 4 },
      retries: 2,
      guarded: 10,
      auth: { id: 1, on: true },
    });
  });

  test(`${library}: the environment sets members that no file names, and files join words in any way`, async () => {
    const schema = s.strictObject({
      max: s.or(s.number()),
      maxSize: s.or(s.number(), 1),
      minIdle: s.number(),
      readPool: s.or(s.object({ idleTime: s.number() })),
      servers: s.array(s.strictObject({ hostName: s.string() })),
      labels: s.record(s.string(), s.number()),
    });
    const yaml = 'db: { min-idle: 2, servers: [{ host_name: a }, { host-name: b }], labels: { oneTwo: 1, b: 2 } }';
    const env = { DB: 'x', DB_MAX_SIZE: '9', DB_READ_POOL_IDLE_TIME: '3', DB_SERVERS_1__HOST_NAME: 'x' };
    assert.deepEqual(
      await injected(settings('db', schema), yaml, { ...env, DB_LABELS_ONE_TWO: '5', DB_LABELS_C: '6' }),
      {
        maxSize: 9,
        minIdle: 2,
        readPool: { idleTime: 3 },
        servers: [{ hostName: 'a' }, { hostName: 'x' }],
        labels: { oneTwo: 5, b: 2, c: 6 },
      },
    );
  });

  test(`${library}: an empty prefix binds the top level`, async () => {
    const Env = settings('', s.strictObject({ PORT: s.number(), name: s.string() }));
    assert.deepEqual(await injected(Env, 'name: a', { PORT: '80', PATH: '/bin' }), { PORT: 80, name: 'a' });
  });

  test(`${library}: text is no object, and hides none`, async () => {
    const user = s.object({ name: s.or(s.string()) });
    const loaded = await injected(settings('', s.object({ user })), 'user.name: a', { USER: 'root' });
    assert.deepEqual(loaded, { user: { name: 'a' } });
    await refuses(bound({ user }, 'db.user: hunter2'), /"db.user" from .*:1 .* expects object/i);
  });

  test(`${library}: members can be read as a type first`, async () => {
    const members = { idleTime: s.number(), buffer: s.number(), users: s.array(s.object({ password: s.string() })) };
    const options = { types: { idleTime: Duration, buffer: ByteSize, 'users[*].password': RawText } };
    assert.deepEqual(
      await bound(members, 'db: { idle-time: 5m, buffer: 1k, users: [{ password: "a${b" }] }', {}, options),
      {
        idleTime: 300_000,
        buffer: 1024,
        users: [{ password: 'a${b' }],
      },
    );
    await refuses(
      bound(members, 'db: { idle-time: hunter2, buffer: 1, users: [] }', {}, options),
      /"db.idleTime" from .*a\.yaml:1 \(as db.idle-time\) is not a duration/,
    );
  });

  test(`${library}: one boot reports every fault with its key and source, and no value`, async () => {
    const schema = s.strictObject({
      ref: s.string(),
      port: s.number(),
      size: s.atLeast(5000),
      mode: s.oneOf(['a', 'b']),
      servers: s.array(s.object({ port: s.number() })),
      pool: s.object({ maxSize: s.number() }),
      secret: s.checked(s.string(), () => false),
      empty: s.number(),
    });
    const yaml =
      'db:\n  ref: hunter2${x}\n  size: 4242\n  mode: hunter2\n  servers:\n  - port: hunter2\n  emty: hunter2';
    const boot = injected(settings('db', schema), yaml, { DB_PORT: 'hunter2', DB_SECRET: 'hunter2', DB_EMPTY: '' });
    await refuses(
      boot,
      /settings\("db"\) for Needy, constructor parameter 1: the value of "db.ref" from .*:2 refers to "x"/,
      /"db.port" from the environment \(as DB_PORT\) is refused by the schema, which expects number/,
      /"db.size" from .*:3 .*5000/,
      /"db.mode" from .*:4 .*expects .*a.*b/,
      /"db.servers\[0\].port" from .*:6 .*expects number/,
      /"db.pool.maxSize" is not set in .*DB_POOL_MAX_SIZE/,
      /"db.secret" from the environment .* fails/,
      /"db.empty" from the environment .* is empty/,
      /"db.emty" from .*:7 is not in the schema/,
    );
    assert.doesNotMatch(inspect(await boot.catch((error) => error), { depth: null }), /hunter2|4242/);
  });

  test(`${library}: a check of a whole object, and a schema that throws, show no value`, async () => {
    const pair = s.checked(s.object({ min: s.number(), max: s.number() }), ({ min, max }) => min < max);
    await refuses(bound({ pair }, 'db.pair:\n  min: 2\n  max: 1'), /the object at "db.pair" from .*:2, .*:3 fails/);
    await refuses(
      bound({ pair: s.or(pair) }, '', { DB_PAIR_MIN: '2', DB_PAIR_MAX: '1' }),
      /"db.pair" from the environment fails/,
    );
    await refuses(
      bound({ a: s.checked(s.string(), (text) => BigInt(text)) }, 'db.a: hunter2'),
      /the schema threw \(SyntaxError\)/,
    );
  });

  test(`${library}: a schema may be asynchronous`, async () => {
    const Even = settings(
      'db',
      s.checkedLater(s.number(), async (number) => number % 2 === 0),
    );
    assert.deepEqual(await injected(Even, 'db.a: 2'), { a: 2 });
    await refuses(injected(Even, 'db.a: 3'), /"db.a" from .*:1 fails/);
  });

  test(`${library}: what a schema passes on is plain data, whatever its keys`, async () => {
    const { rest } = await bound({ rest: s.unknown() }, 'db.rest: { a: [1], __proto__: { polluted: 1 } }');
    assert.equal(JSON.stringify(rest), '{"a":["1"],"__proto__":{"polluted":"1"}}');
    assert.deepEqual([types.isProxy(rest), 'polluted' in rest], [false, false]);
  });

  test(`${library}: a likely typo is a warning`, async () => {
    const { result, warnings } = await withWarnings(() =>
      bound({ timeout: s.or(s.number(), 1) }, 'db: { timeuot: 5, other: 1 }', {}, { types: { delay: Duration } }),
    );
    assert.deepEqual(result, { timeout: 1 });
    assert.match(warnings.join('\n'), /"db.timeuot" from .* did you mean "timeout"[^]*"types" names "delay"/);
    assert.doesNotMatch(warnings.join('\n'), /db\.other/);
  });
}

test('a coercing schema gets false for "false"', async () => {
  const Flags = settings(
    'db',
    z.object({ on: z.coerce.boolean(), length: z.string().transform((text) => text.length) }),
  );
  assert.deepEqual(await injected(Flags, 'db: { on: false, length: 10 }'), { on: false, length: 2 });
});

test("a user's own step still gets text", async () => {
  const on = z.preprocess((text) => text.toLowerCase() === 'true', z.boolean());
  assert.deepEqual(await injected(settings('db', z.object({ on })), 'db.on: yes'), { on: false });
});

test('a library that reports only what the standard asks for works too', async () => {
  const { validate } = z.object({ port: z.number(), on: z.boolean() })['~standard'];
  const bare = (input) => {
    const { value, issues } = validate(input);
    return issues ? { issues: issues.map(({ path }) => ({ path, message: 'hunter2' })) } : { value };
  };
  const Db = settings('db', { '~standard': { version: 1, vendor: 'other', validate: bare } });
  assert.deepEqual(await injected(Db, 'db: { port: 1, on: 1 }'), { port: 1, on: true });
  await refuses(injected(Db, 'db: { port: x, on: 1 }'), /"db.port" from .*:1 is refused by the schema/);
});

const Db = settings('db', z.object({ host: z.string(), maxSize: z.number().default(1) }));

test('an object is made once, and one that is only looked up must be listed', async () => {
  await using container = await bootstrap({ env: { DB_HOST: 'h' }, settings: [Db] }).initialize();
  assert.deepEqual(container.get(Db), { host: 'h', maxSize: 1 });
  assert.equal(container.get(Db), container.get(Db));
  await refuses(bootstrap({ settings: [Db] }).initialize(), /settings\("db"\): "db.host" is not set/);
});

test('an optional object is undefined only if none of its keys is set', async () => {
  assert.equal(await injected(optional(Db), ''), undefined);
  await refuses(injected(optional(Db), 'db.max-size: 2'), /"db.host" is not set/);
});

test('an object needs no keys if its user is switched off, or the application supplies it', async () => {
  const Off = annotate(class {}, [IfProfile('dev'), Inject(Db)]);
  await using without = await bootstrap({}, Off).initialize();
  assert.ok(without.select(Off).isUnsatisfied());
  const Needy = needing(Db);
  await using supplied = await bootstrap({}, Needy).value(Db, { host: 'test' }).initialize();
  assert.deepEqual(supplied.get(Needy).value, { host: 'test' });
});

test('a factory can inject an object', async () => {
  await using container = await bootstrap({ env: { DB_HOST: 'h' } })
    .factory(String, [Db], ({ host }) => host)
    .initialize();
  assert.equal(container.get(String), 'h');
});

test('Config tells which keys an injection point reads', async () => {
  const Needy = needing(Db, dep(Number, ConfigProperty({ name: 'port', defaultValue: 1 })), Config);
  await using container = await bootstrap(
    { files: [file('a.yaml', 'db.max-size: 2')], env: { DB_HOST: 'h' } },
    Needy,
  ).initialize();
  const loaded = container.get(Config);
  const [{ injectionPoints }] = container.get(BeanManager).getBeans(Needy);
  const keys = injectionPoints.map((point) => loaded.keys(point).sort());
  assert.deepEqual(keys, [['db.host', 'db.max-size'], ['port'], []]);
  assert.match(keys[0].map((key) => loaded.sourceOf(key)).join(), /^the environment,.*a\.yaml:1$/);
});

test('bad arguments are a TypeError that names them', () => {
  assert.throws(() => settings(z.string()), /takes a prefix and a Standard Schema/);
  assert.throws(() => settings('db', {}), /takes a prefix and a Standard Schema/);
  assert.throws(() => settings('db', z.string(), { types: { a: 'duration' } }), /"types" must map/);
  assert.throws(() => settings('db', z.string(), { type: {} }), /no option "type"/);
  assert.throws(() => config({ settings: [z.string()] }), /"settings" must be an array/);
});

test.run();
