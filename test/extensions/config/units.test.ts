import assert from 'node:assert/strict';
import { ByteSize, Duration, listOf } from 'sinter/config';
import { test } from 'uvu';
import { configOf } from './support.js';

const readAs = async (type, text) => (await configOf({ env: { A: text } })).get('a', type);

test('a duration is in milliseconds', async () => {
  const cases = {
    '0': 0,
    '250ms': 250,
    '30s': 30_000,
    '1.1s': 1100,
    '5m': 300_000,
    '1h 30m': 5_400_000,
    '2 days': 172_800_000,
    '500us': 0.5,
    PT1H: 3_600_000,
    'p1dt2m0.5s': 86_520_500,
    P2W: 1_209_600_000,
  };
  assert.deepEqual(await readAs(listOf(Duration), Object.keys(cases).join()), Object.values(cases));
  await assert.rejects(readAs(Duration, '30'), /without a unit/);
  for (const text of ['P', 'PT', 'P1M', '1y', '-5s', '1,5s', 's', '5s!', '1h30']) {
    await assert.rejects(readAs(Duration, text), /is not a duration/, text);
  }
});

test('a size is in bytes', async () => {
  const cases = {
    '512': 512,
    '1B': 1,
    '64k': 65_536,
    '10MB': 10_485_760,
    '10 MiB': 10_485_760,
    '1.5gb': 1_610_612_736,
  };
  assert.deepEqual(await readAs(listOf(ByteSize), Object.keys(cases).join()), Object.values(cases));
  for (const text of ['MB', '1.5', '-1k', '1,5MB', '10Mbit'])
    await assert.rejects(readAs(ByteSize, text), /is not a size/);
  await assert.rejects(readAs(ByteSize, '9000PB'), /too large/);
});

test.run();
