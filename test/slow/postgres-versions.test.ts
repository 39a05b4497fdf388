import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import { pgDriver, pgliteDriver } from 'sinter/transactions';
import { drizzleSubject, kyselySubject } from '../servers/transaction-subjects.js';
import { driverSuite } from '../servers/transaction-suite.js';
import { Project } from '../support/packed.js';
import { connectionString, openPool, useSchema } from './postgres-cases.js';

// The ends of the peer ranges, where the other tests do not run them.
const project = new Project();
await project.install(
  '--legacy-peer-deps',
  'pg@8.11.0',
  '@electric-sql/pglite@0.2.17',
  'drizzle-orm@0.36.0',
  'kysely@0.27.0',
  'newest-kysely@npm:kysely@0.29',
);
project.write({
  'index.js': `
    export { default as pg } from 'pg';
    export { PGlite } from '@electric-sql/pglite';
    export * as drizzleOrm from 'drizzle-orm';
    export * as pgCore from 'drizzle-orm/pg-core';
    export { drizzle } from 'drizzle-orm/node-postgres';
    export * as oldestKysely from 'kysely';
    export * as newestKysely from 'newest-kysely';`,
});
const installed = await import(pathToFileURL(join(project.dir, 'index.js')).href);

const database = new installed.PGlite();
test.after(() => database.close());
driverSuite(test, 'oldest PGlite', { driver: pgliteDriver(database) }, () => Number(database.isInTransaction()));

if (connectionString) {
  const pool = openPool({}, installed.pg.Pool);
  useSchema(test, pool);
  const subjects = {
    'oldest node-postgres': { driver: pgDriver(pool) },
    'oldest Drizzle': drizzleSubject(installed.drizzle, pool, { ...installed.drizzleOrm, ...installed.pgCore }),
    'oldest Kysely': kyselySubject(pool, installed.oldestKysely),
    'newest Kysely': kyselySubject(pool, installed.newestKysely),
  };
  for (const [name, subject] of Object.entries(subjects)) {
    driverSuite(test, name, subject, () => pool.totalCount - pool.idleCount);
  }
} else {
  test.skip('node-postgres needs a server: set DATABASE_URL', () => {});
}

test.run();
