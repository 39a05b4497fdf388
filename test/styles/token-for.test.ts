import assert from 'node:assert/strict';
import { test } from 'uvu';
import { Bootstrap, token } from 'sinter';

test('WIRE-07 token.for gives one token for each symbol or string', async () => {
  const unique = Symbol('store');
  const keys = ['store', Symbol.for('store'), unique, Symbol('store')];
  const bootstrap = new Bootstrap();
  keys.forEach((key, index) => bootstrap.value(token.for(key), index));
  await using container = await bootstrap.initialize();
  assert.deepEqual(
    keys.map((key) => container.get(token.for(key))),
    [0, 1, 2, 3],
  );
  assert.notEqual(token('store'), token.for('store'));
});

test('a token gives back its key, and is named after it', () => {
  const symbol = Symbol('mailer');
  assert.deepEqual(
    [token.for(symbol).key, token.for('mailer').key, token('mailer').key],
    [symbol, 'mailer', undefined],
  );
  assert.deepEqual([token.for(symbol).name, token.for(Symbol()).name], ['mailer', 'Symbol()']);
});

test('token.for refuses other keys, and options', () => {
  for (const key of ['', undefined, 7, class Store {}])
    assert.throws(() => token.for(key), /needs a symbol or a string/);
  assert.throws(() => token.for('store', { callable: true }), /takes no options/);
});

test.run();
