import { ApplicationScoped, Emitter, Inject, token } from 'sinter';
import { Transaction, Transactional } from 'sinter/transactions';
import { CurrentUser } from './current-user.js';
import { Refusal } from './refusal.js';

export interface Order {
  readonly id: number;
  readonly customer: string;
  readonly item: string;
  readonly quantity: number;
}

export const OrderPlaced = token<Order>('OrderPlaced');

/** One instance serves every request: `user` and `transaction` always stand for those of the caller. */
@ApplicationScoped()
@Transactional()
@Inject(Transaction, CurrentUser, Emitter.of(OrderPlaced))
export class Orders {
  constructor(
    private readonly transaction: Transaction,
    private readonly user: CurrentUser,
    private readonly placed: Emitter<Order>,
  ) {}

  async checkout(item: string, quantity: number): Promise<Order> {
    const { rows } = await this.transaction.query<Order>(
      'insert into orders (customer, item, quantity) values ($1, $2, $3) returning *',
      [this.user.name, item, quantity],
    );
    const order = rows[0]!;
    await this.placed.fireAsync(order);
    // If this fails, the order is rolled back and its receipt is never sent.
    await this.takeFromStock(item, quantity);
    return order;
  }

  async mine(): Promise<Order[]> {
    const sql = 'select * from orders where customer = $1 order by id';
    return (await this.transaction.query<Order>(sql, [this.user.name])).rows;
  }

  private async takeFromStock(item: string, quantity: number): Promise<void> {
    const { rows } = await this.transaction.query(
      'update stock set quantity = quantity - $2 where item = $1 and quantity >= $2 returning item',
      [item, quantity],
    );
    if (rows.length === 0) throw new Refusal(409, `There are not ${quantity} of "${item}" in stock.`);
  }
}
