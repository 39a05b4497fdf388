import { IllegalStateError } from 'sinter';
import type { Begin } from './attempt.js';
import type { TransactionDriver } from './driver.js';
import type { Position } from './position.js';
import { deferred, handled, ignore } from './promises.js';
import type { UnitOfWork } from './unit-of-work.js';
import { PATIENCE_SECONDS, warnIfKeptWaiting } from './waiting-warning.js';

/** Keeps calls from waiting in silence for a connection that the code which awaits them holds. */
export class ConnectionWaits {
  /** Where generators stand that have yielded and wait for their readers. */
  readonly pausedGenerators = new Set<Position>();
  /** For each `'requiresNew'` call that is running, the transaction of its caller. */
  readonly #suspended: UnitOfWork[] = [];

  constructor(private readonly driver: TransactionDriver) {}

  /** Watches the call `name` wait for a connection. Call the result on connecting. */
  watch(name: string, origin: Position | undefined): () => void {
    if ((!origin || origin.free) && this.pausedGenerators.size === 0) return ignore;
    return warnIfKeptWaiting(name, () => this.#suspicion(origin?.unit));
  }

  /** Makes `begin` fail, rather than wait for ever, where the call `name` needs a connection besides that of `outer`. */
  beside(outer: UnitOfWork, name: string, begin: Begin): Begin {
    const refusal = (reason: string): IllegalStateError =>
      new IllegalStateError(
        `${name} is 'requiresNew' and needs a second connection beside that of ${outer.name}, but ${reason}. ` +
          "Use a larger pool or 'nested', or call it after the commit.",
      );
    const { connections = Infinity } = this.driver.capabilities ?? {};
    if (connections === 1) throw refusal('the database has a single connection');

    return async (work) => {
      const overdue = deferred<never>();
      let refused = false;
      const timer = setTimeout(() => {
        refused = outer.holdsConnection;
        if (refused) overdue.reject(refusal(`none came free in ${PATIENCE_SECONDS} seconds`));
      }, PATIENCE_SECONDS * 1000);
      this.#suspended.push(outer);
      try {
        if (new Set(this.#suspended.filter((unit) => unit.holdsConnection)).size >= connections) {
          throw refusal(`all ${connections} connections are held by transactions that wait for such a call`);
        }
        const begun = begin((link) => {
          clearTimeout(timer);
          return refused ? overdue.promise : work(link);
        });
        return await Promise.race([handled(begun), overdue.promise]);
      } finally {
        clearTimeout(timer);
        this.#suspended.splice(this.#suspended.indexOf(outer), 1);
      }
    };
  }

  #suspicion(origin: UnitOfWork | undefined): string | undefined {
    const danger =
      'If that one awaits it and no other connection comes free (PGlite has only one), both wait for ever.';
    if (origin?.holdsConnection) {
      return (
        `a connection, while the transaction of ${origin.name}, which started it, is still open. ${danger} ` +
        "Start it after the commit, as from an observer with @During('afterSuccess'), or don't await it."
      );
    }
    const generator = [...this.pausedGenerators].find(({ unit }) => unit?.holdsConnection)?.unit;
    return (
      generator &&
      `a connection, while the transaction of ${generator.name} stays open for a generator that waits to be read. ${danger} ` +
        'Make the method with the loop @Transactional, so that both share a transaction, and close a generator that you do not finish.'
    );
  }
}
