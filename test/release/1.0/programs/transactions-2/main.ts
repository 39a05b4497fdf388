import type { TransactionDriver } from 'sinter/transactions';

export function serializable(driver: TransactionDriver): TransactionDriver {
  return {
    transaction: (work) =>
      driver.transaction(async (connection) => {
        await connection.query('set transaction isolation level serializable');
        return work(connection);
      }),
  };
}
