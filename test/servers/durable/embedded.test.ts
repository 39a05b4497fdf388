import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { test } from 'uvu';
import { embeddedEngine } from 'sinter/durable';
import { pgliteDriver } from 'sinter/transactions';
import { rejection } from '../../support/problems.js';
import { closingCases, deliveryCases, outboxCases } from './cases.js';
import { OrderPlaced, openShop, type Shop } from './shop.js';

const root = mkdtempSync(join(tmpdir(), 'sinter-durable-'));
const folder = join(root, 'data/queue');
const claims = () => readdirSync(folder).filter((name) => name.startsWith('in-use-by'));
let database: PGlite;
let shop: Shop;

test.after(async () => {
  await database?.close();
  rmSync(root, { recursive: true, force: true });
});

closingCases(test, () => embeddedEngine(folder));

test('the claim of another machine counts until it has been silent for a while', async () => {
  // A copy is much quicker than a new database.
  cpSync(join(folder, 'pglite'), join(root, 'app'), { recursive: true });
  database = await PGlite.create(join(root, 'app'));
  const open = () => openShop({ engine: embeddedEngine(folder) }, pgliteDriver(database));

  const claim = join(folder, 'in-use-by.1.1.abc.elsewhere');
  writeFileSync(claim, '');
  await assert.rejects(open(), /in use by process 1 on another machine/);
  utimesSync(claim, new Date(0), new Date(0));
  shop = await open();
  assert.equal(claims().length, 1);
});

test('a second container on the folder is refused, and the first carries on', async () => {
  const before = claims();
  const error = await rejection(openShop({ engine: embeddedEngine(folder) }));
  assert.match(error.message, /queue is in use by another container of this process/);
  assert.deepEqual(claims(), before);
  await shop.fire(new OrderPlaced(1));
  await shop.drained();
  assert.equal(shop.heard.length, 2);
});

test('the engine listens on no port', () => {
  assert.deepEqual(
    process.getActiveResourcesInfo().filter((resource) => /TCP|UDP/.test(resource)),
    [],
  );
});

deliveryCases(test, () => shop);
outboxCases(test, () => shop);

test('close() frees the folder', async () => {
  await shop.container.close();
  assert.deepEqual(claims(), []);
  assert.deepEqual(shop.errors, []);
});

test.run();
