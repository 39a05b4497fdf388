export { borrow, type BorrowOptions } from './borrow.js';
export type { ForeignKey } from './keys.js';
export { nestProviders, type NestProvider } from './nest.js';
