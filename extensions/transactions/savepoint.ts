import type { Begin } from './attempt.js';
import { RolledBackError } from './errors.js';
import { isAftermath } from './sql-state.js';
import type { UnitOfWork } from './unit-of-work.js';

/**
 * Begins a savepoint for the call `name`. It counts as one long statement of `parent`, since a rollback to it would
 * also undo whatever other branches of the transaction wrote meanwhile.
 */
export function savepointIn(parent: UnitOfWork, name: string): Begin {
  let depth = 1;
  for (let unit = parent; unit.parent; unit = unit.parent) depth++;
  const savepoint = `SAVEPOINT sinter_${depth}`;

  return (work) =>
    parent.statement(async (link) => {
      const { connection } = link;
      await connection.query(savepoint);
      try {
        const result = await work(link);
        await connection.query(`RELEASE ${savepoint}`).catch((cause: unknown) => {
          throw isAftermath(cause) ? new RolledBackError(`a statement in ${name} failed`, { cause }) : cause;
        });
        return result;
      } catch (error) {
        try {
          await connection.query(`ROLLBACK TO ${savepoint}`);
          await connection.query(`RELEASE ${savepoint}`);
        } catch {
          parent.doom(name, error);
        }
        throw error;
      }
    });
}
