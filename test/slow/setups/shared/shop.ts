// The beans that the test runners test.
import { ApplicationScoped, Bootstrap, Implements, Inject, RequestScoped, Singleton, token } from 'sinter';

export const Prices = token<{ of(item: string): number }>('Prices');

@Singleton()
@Implements(Prices)
export class PriceList {
  of(item: string): number {
    throw new Error(`No price for ${item}`);
  }
}

@RequestScoped()
export class Basket {
  readonly items: string[] = [];
}

@ApplicationScoped()
@Inject(Prices)
export class Till {
  @Inject(Basket) basket!: Basket;

  constructor(private readonly prices: { of(item: string): number }) {}

  async total(...items: string[]): Promise<number> {
    this.basket.items.push(...items);
    await new Promise((resolve) => setTimeout(resolve));
    return this.basket.items.reduce((sum, item) => sum + this.prices.of(item), 0);
  }
}

export const application = new Bootstrap().beanClasses(PriceList, Basket, Till);
