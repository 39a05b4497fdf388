import { ApplicationScoped, Emitter, Inject, token } from 'sinter';

/** Gives the next order number. The `order-numbers` extension supplies it. */
export const OrderNumbers = token<() => string>('OrderNumbers');

export class OrderPlaced {
  /** What the observers did with the order, in turn. */
  readonly steps: string[] = [];

  constructor(
    readonly number: string,
    readonly item: string,
    readonly email: string,
  ) {}
}

@ApplicationScoped()
@Inject(Emitter.of(OrderPlaced), OrderNumbers)
export class Checkout {
  constructor(
    private readonly placed: Emitter<OrderPlaced>,
    private readonly nextNumber: () => string,
  ) {}

  order(item: string, email: string): Promise<OrderPlaced> {
    return this.placed.fireAsync(new OrderPlaced(this.nextNumber(), item, email));
  }
}
