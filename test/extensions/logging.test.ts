import assert from 'node:assert/strict';
import { format } from 'node:util';
import { runInNewContext } from 'node:vm';
import { pino } from 'pino';
import { Bootstrap, Inject, Produces } from 'sinter';
import { ConditionalOnBean, DefaultBean, defaults } from 'sinter/defaults';
import { Logger, logging } from 'sinter/logging';
import { test } from 'uvu';

@Inject(Logger)
class Billing {
  constructor(readonly log: Logger) {}
}
class Shipping {
  @Inject(Logger) log!: Logger;
}

const boot = (options?) => new Bootstrap().beanClasses(Billing, Shipping).extensions(logging(options));

function printed(action) {
  const lines = [];
  const original = { ...console };
  for (const level of ['debug', 'info', 'warn', 'error']) console[level] = (...args) => lines.push(format(...args));
  try {
    action();
  } finally {
    Object.assign(console, original);
  }
  return lines;
}

test('a logger is named after the class that it lands in', async () => {
  await using container = await boot().initialize();
  const lines = printed(() => {
    container.get(Billing).log.info('%d paid', 3);
    container.get(Billing).log.debug('hidden');
    container.get(Shipping).log.warn('100%% %s');
    container.get(Logger).error({ id: 7 }, 'lost');
  });
  assert.deepEqual(lines, ['INFO [Billing] 3 paid', 'WARN [Shipping] 100%% %s', 'ERROR [app] lost { id: 7 }']);
});

test('level sets the threshold', async () => {
  for (const [level, count] of [
    ['debug', 2],
    ['error', 1],
    ['silent', 0],
  ]) {
    await using container = await boot({ level }).initialize();
    const { log } = container.get(Billing);
    assert.equal(
      printed(() => {
        log.debug('a');
        log.error('b');
      }).length,
      count,
    );
  }
});

test('another Logger bean takes its place, without defaults()', async () => {
  await using container = await boot().value(Logger, console).initialize();
  assert.equal(container.get(Billing).log, console);
});

test('a default Logger counts only if it survives', async () => {
  class Loggers {
    @Produces(Logger) @DefaultBean() @ConditionalOnBean(String) make() {
      return console;
    }
  }
  const bootstrap = boot().beanClasses(Loggers).extensions(defaults());
  await using without = await bootstrap.initialize();
  await using withIt = await bootstrap.value(String, 'on').initialize();
  assert.notEqual(without.get(Logger), console);
  assert.equal(withIt.get(Logger), console);
});

test('one line swaps in pino', async () => {
  const entries = [];
  const root = pino({ base: null, timestamp: false }, { write: (line) => entries.push(JSON.parse(line)) });
  await using container = await boot({ create: (name) => root.child({ name }) }).initialize();
  container.get(Billing).log.info('%d paid', 3);
  container.get(Shipping).log.error(new Error('no van'), 'late');
  assert.deepEqual(entries[0], { level: 30, name: 'Billing', msg: '3 paid' });
  assert.deepEqual([entries[1].name, entries[1].msg, entries[1].err.message], ['Shipping', 'late', 'no van']);
});

async function underPino(settings, use) {
  const entries = [];
  const root = pino({ base: null, timestamp: false, ...settings }, { write: (line) => entries.push(JSON.parse(line)) });
  await using container = await boot({ create: () => root.child({}) }).initialize();
  use(container.get(Logger));
  return entries.map((entry) => JSON.parse(JSON.stringify({ ...entry, level: undefined, err: entry.err?.message })));
}

test('pino keeps an error, and whatever else follows the message', async () => {
  const error = new Error('disk full');
  const entries = await underPino({ redact: ['password'] }, (log) => {
    log.error('backup failed', error);
    log.warn('backup %d failed at 100%%', 7, error, { disk: 'a' });
    log.error('failed: %s', error);
    log.error('other realm', runInNewContext('new Error("far")'));
    log.info('login', { user: 'ann', password: 'secret' });
    log.info('copied', 12, ['a'], undefined, '%s');
  });
  assert.deepEqual(entries, [
    { msg: 'backup failed', err: 'disk full' },
    { msg: 'backup 7 failed at 100%', disk: 'a', err: 'disk full' },
    { msg: 'failed: Error: disk full', err: 'disk full' },
    { msg: 'other realm', err: 'far' },
    { msg: 'login', user: 'ann', password: '[Redacted]' },
    { msg: 'copied 12 ["a"] undefined %s' },
  ]);
});

test('pino keeps what follows the message after a leading object too', async () => {
  const error = new Error('disk full');
  const entries = await underPino({ redact: ['password'] }, (log) => {
    log.error({ disk: 'a' }, 'backup %d failed', 7, error);
    log.error(error, 'login failed', { password: 'secret' }, 3);
    log.error({ err: error }, 'failed twice', Object.assign(new Error('again'), { stack: 'Error: again' }));
  });
  assert.deepEqual(entries, [
    { msg: 'backup 7 failed', disk: 'a', err: 'disk full' },
    { msg: 'login failed 3', password: '[Redacted]', err: 'disk full' },
    { msg: 'failed twice Error: again', err: 'disk full' },
  ]);
});

test("an injected pino logger keeps pino's levels, children and hooks, and other loggers are untouched", async () => {
  const entries = await underPino({}, (log) => {
    log.debug('hidden', new Error('a'));
    log.level = 'debug';
    log.child({ job: 1 }).debug('shown', new Error('b'));
  });
  assert.deepEqual(entries, [{ job: 1, msg: 'shown', err: 'b' }]);
  const hooks = {
    logMethod([message, details], method) {
      method.call(this, details, message);
    },
  };
  assert.deepEqual(await underPino({ hooks }, (log) => log.info('swapped', { id: 1 })), [{ id: 1, msg: 'swapped' }]);
  await using container = await boot({ create: () => console }).initialize();
  assert.equal(container.get(Logger), console);
});

test('bad options are refused', () => {
  assert.throws(() => logging('debug'), /takes options as \{/);
  assert.throws(() => logging({ levl: 'debug' }), /no option "levl"/);
  assert.throws(() => logging({ level: 'loud' }), /"loud" is no level/);
  assert.throws(() => logging({ create: console }), /must be a function/);
  assert.throws(() => logging({ create: () => console, level: 'warn' }), /your own logger/);
});

test.run();
