import type { TransactionSettings } from '../driver.js';
import { currentLoan, type Loan } from '../loan.js';
import { surroundingHosts, type ClientHost } from '../transaction-context.js';

/** Sends the work of an ORM's client to the transaction of the calling code. `Handle` is the ORM's own transaction. */
export interface ClientRouter<Handle> {
  /**
   * Calls `run` with the caller's transaction, once it has begun and runs no other statement, or with `undefined`
   * outside one. It rejects for work that has outlived a rollback. `run` must not use the client.
   */
  statement<T>(run: (handle: Handle | undefined) => PromiseLike<T>): Promise<T>;
  /** For the ORM's own `transaction()`: runs `inside` in a savepoint of the caller's transaction, or else `outside`. */
  savepoint<T>(inside: () => PromiseLike<T>, outside: () => PromiseLike<T>, settings?: TransactionSettings): Promise<T>;
}

/** Ties one driver's transactions to its client. */
export class Router<Handle, Client> implements ClientRouter<Handle> {
  readonly client: Client;
  /** A driver that runs transactions of its own is that of a second database, rather than a mistake. */
  #hasLent = false;
  #warned = false;

  constructor(createClient: (router: ClientRouter<Handle>) => Client) {
    this.client = createClient(this);
  }

  /** Makes `handle` the transaction that the client uses within `work`. */
  async lend<T>(handle: Handle, work: () => Promise<T>): Promise<T> {
    const loan: Loan = { lender: this, handle, returned: false };
    this.#hasLent = true;
    try {
      return await currentLoan.run(loan, work);
    } finally {
      loan.returned = true;
    }
  }

  async statement<T>(run: (handle: Handle | undefined) => PromiseLike<T>): Promise<T> {
    const host = this.#host();
    if (!host) {
      const handle = this.#handleOf(currentLoan.get());
      if (handle === undefined && !this.#hasLent && surroundingHosts().length > 0) this.#warnOfOtherDriver();
      return run(handle);
    }
    return host.statement((link) => {
      const handle = this.#handleOf(link ? link.loan : currentLoan.get());
      if (link && handle === undefined) this.#warnOfOtherDriver();
      return run(handle);
    });
  }

  async savepoint<T>(inside: () => PromiseLike<T>, outside: () => PromiseLike<T>, settings = {}): Promise<T> {
    const host = this.#host();
    if (!host) return outside();
    // Only the connection shows whether a driver without this client wraps this one.
    const foreign = !('client' in host.driver) && (await this.statement(async (handle) => handle === undefined));
    return foreign ? outside() : host.savepoint(inside, outside, settings);
  }

  /** The container that has this driver, or else one whose driver may be a wrapper around it. */
  #host(): ClientHost | undefined {
    const hosts = surroundingHosts();
    return (
      hosts.find(({ driver }) => 'client' in driver && driver.client === this.client) ??
      hosts.find(({ driver }) => !('client' in driver))
    );
  }

  #handleOf(loan: Loan | undefined): Handle | undefined {
    return loan?.lender === this && !loan.returned ? (loan.handle as Handle) : undefined;
  }

  #warnOfOtherDriver(): void {
    if (this.#warned) return;
    this.#warned = true;
    process.emitWarning(
      "A driver's client was used in the transaction of another driver, so a rollback will not undo its statements. Give transactions() the driver that the client came from.",
      { code: 'SINTER_TRANSACTION_OTHER_DRIVER' },
    );
  }
}
