import type { Connection, DriverCapabilities, OrmDriver, QueryResult, TransactionSettings } from '../driver.js';
import { CommitUnknownError, RolledBackError } from '../errors.js';
import { isRefusal } from '../sql-state.js';
import { Failures } from './postgres.js';
import { Router, type ClientRouter } from './router.js';

/** What `ormDriver` needs to know of an ORM. `Handle` is the ORM's own object for an open transaction. */
export interface OrmAdapter<Handle, Client> {
  /** Runs `work` in a transaction of the ORM's, which commits if `work` resolves and rolls back otherwise. */
  transaction<T>(work: (handle: Handle) => Promise<T>, settings: TransactionSettings): PromiseLike<T>;
  /** Runs SQL in that transaction. */
  query(handle: Handle, sql: string, parameters: unknown[]): PromiseLike<QueryResult<unknown>>;
  /** Makes the driver's `client`, which sends each statement through `router`. */
  client(router: ClientRouter<Handle>): Client;
  /** The default is none. */
  readonly capabilities?: DriverCapabilities;
}

interface Watched<Handle> {
  readonly handle: Handle;
  readonly failures: Failures;
}

/** Makes a driver for an ORM. It notices a failed statement that was caught, and a commit that got no answer. */
export function ormDriver<Handle, Client>(adapter: OrmAdapter<Handle, Client>): OrmDriver<Client> {
  if ((['transaction', 'query', 'client'] as const).some((member) => typeof adapter?.[member] !== 'function')) {
    throw new TypeError('ormDriver() takes an object with the methods transaction, query and client.');
  }
  const router = new Router<Watched<Handle>, Client>((inner) =>
    adapter.client({
      statement: (run) => inner.statement((lent) => (lent ? lent.failures.watch(run(lent.handle)) : run(undefined))),
      savepoint: (...call) => inner.savepoint(...call),
    }),
  );
  return {
    client: router.client,
    capabilities: adapter.capabilities,
    async transaction<T>(work: (connection: Connection) => Promise<T>, settings: TransactionSettings = {}): Promise<T> {
      let committing = false;
      let failure: ErrorOptions | undefined;
      const perform = async (handle: Handle): Promise<T> => {
        committing = false;
        failure = undefined;
        const failures = new Failures();
        const query = <Row>(sql: string, parameters: unknown[] = []): Promise<QueryResult<Row>> =>
          failures.watch(adapter.query(handle, sql, parameters)) as Promise<QueryResult<Row>>;
        try {
          const result = await router.lend({ handle, failures }, () => work({ query }));
          await failures.check(query);
          committing = true;
          return result;
        } catch (cause) {
          failure = { cause };
          throw cause;
        }
      };
      try {
        return await adapter.transaction(perform, settings);
      } catch (cause) {
        // If its rollback fails too, an ORM may throw that error in place of the one that matters.
        if (failure) throw failure.cause;
        const known = !committing || isRefusal(cause) || cause instanceof RolledBackError;
        throw known ? cause : new CommitUnknownError({ cause });
      }
    },
  };
}
