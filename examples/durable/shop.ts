import { Emitter, Inject, ObservesAsync, Singleton } from 'sinter';
import { Durable, DurableDelivery, DurableEvent } from 'sinter/durable';
import { Transaction, Transactional } from 'sinter/transactions';

@DurableEvent('order.placed')
export class OrderPlaced {
  constructor(
    readonly id: number,
    readonly lines: ReadonlyMap<string, number>,
    readonly at: Date,
  ) {}
}

@Singleton()
@Inject(Transaction, Emitter.of(OrderPlaced))
export class Orders {
  constructor(
    private readonly transaction: Transaction,
    private readonly placed: Emitter<OrderPlaced>,
  ) {}

  /** The row and the event are committed together, or not at all. */
  @Transactional()
  async place(lines: ReadonlyMap<string, number>): Promise<number> {
    const { rows } = await this.transaction.query<{ id: number }>('insert into orders default values returning id');
    const { id } = rows[0]!;
    await this.placed.fireAsync(new OrderPlaced(id, lines, new Date()));
    return id;
  }
}

@Singleton()
export class Mail {
  #markSent!: () => void;
  /** Tells the example when to end. */
  readonly sent = new Promise<void>((resolve) => (this.#markSent = resolve));

  @ObservesAsync(OrderPlaced, { inject: [DurableDelivery] })
  @Durable('mail')
  async send({ id, lines, at }: OrderPlaced, delivery: DurableDelivery): Promise<void> {
    const goods = [...lines].map(([name, count]) => `${count} × ${name}`).join(', ');
    console.log(`Mail for order ${id}: ${goods}, placed at ${at.toLocaleTimeString()} (attempt ${delivery.attempt})`);
    this.#markSent();
  }
}
