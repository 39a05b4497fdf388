export { During, Transactional, type TransactionPhase } from './annotations.js';
export {
  TransactionDriver,
  type Connection,
  type DriverCapabilities,
  type Isolation,
  type OrmDriver,
  type QueryResult,
  type TransactionSettings,
} from './driver.js';
export { drizzleDriver } from './drivers/drizzle.js';
export { kyselyDriver } from './drivers/kysely.js';
export { ormDriver, type OrmAdapter } from './drivers/orm.js';
export { pgDriver } from './drivers/pg.js';
export { pgliteDriver } from './drivers/pglite.js';
export { prismaDriver } from './drivers/prisma.js';
export type { ClientRouter } from './drivers/router.js';
export { CommitUnknownError, RolledBackError } from './errors.js';
export { transactions } from './extension.js';
export type { TransactionOutcome } from './notifications.js';
export type { Propagation, TransactionOptions } from './options.js';
export { inAnyTransaction } from './transaction-context.js';
export { TransactionManager, type TransactionHandle } from './transaction-manager.js';
export { Transaction } from './transaction.js';
