import { and, eq, gte, sql } from 'drizzle-orm';
import { ApplicationScoped, Emitter, Inject, token } from 'sinter';
import { Transactional } from 'sinter/transactions';
import { CurrentUser } from './current-user.js';
import { Db } from './database.js';
import { Refusal } from './refusal.js';
import { orders, stock } from './schema.js';

export type Order = typeof orders.$inferSelect;

export const OrderPlaced = token<Order>('OrderPlaced');

/** One instance serves every request: `user` stands for the caller, and `db` goes to the caller's transaction. */
@ApplicationScoped()
@Transactional()
@Inject(Db, CurrentUser, Emitter.of(OrderPlaced))
export class Orders {
  constructor(
    private readonly db: Db,
    private readonly user: CurrentUser,
    private readonly placed: Emitter<Order>,
  ) {}

  async checkout(item: string, quantity: number): Promise<Order> {
    const rows = await this.db.insert(orders).values({ customer: this.user.name, item, quantity }).returning();
    const order = rows[0]!;
    await this.placed.fireAsync(order);
    // If this fails, the order is rolled back and its receipt is never sent.
    await this.takeFromStock(item, quantity);
    return order;
  }

  @Transactional({ readOnly: true })
  async mine(): Promise<Order[]> {
    return this.db.select().from(orders).where(eq(orders.customer, this.user.name)).orderBy(orders.id);
  }

  private async takeFromStock(item: string, quantity: number): Promise<void> {
    const taken = await this.db
      .update(stock)
      .set({ quantity: sql`${stock.quantity} - ${quantity}` })
      .where(and(eq(stock.item, item), gte(stock.quantity, quantity)))
      .returning();
    if (taken.length === 0) throw new Refusal(409, `There are not ${quantity} of "${item}" in stock.`);
  }
}
