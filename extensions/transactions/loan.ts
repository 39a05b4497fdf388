import { AsyncVariable } from 'sinter/spi';
import type { Connection } from './driver.js';

/** What an ORM's driver lends to its client for one transaction. */
export interface Loan {
  readonly lender: object;
  readonly handle: unknown;
  returned: boolean;
}

/** Set around a driver's call of `work`, so that the loan gets through drivers that wrap the driver or its connection. */
export const currentLoan = /* @__PURE__ */ new AsyncVariable<Loan>();

/** The ways into one open database transaction. */
export interface Link {
  readonly connection: Connection;
  readonly loan: Loan | undefined;
}
