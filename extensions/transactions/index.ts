export { During, Transactional, type TransactionPhase } from './annotations.js';
export { TransactionDriver, type Connection, type QueryResult } from './driver.js';
export { transactions } from './extension.js';
export { pgDriver } from './pg-driver.js';
export { pgliteDriver } from './pglite-driver.js';
export { RolledBackError } from './rolled-back-error.js';
export { Transaction } from './transaction.js';
