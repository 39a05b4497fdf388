// A web front for the shop, with a little of everything that Probe can show.
import { setTimeout as sleep } from 'node:timers/promises';
import {
  ApplicationScoped,
  AroundInvoke,
  Inject,
  Interceptor,
  interceptorBinding,
  type InvocationContext,
  Priority,
  Produces,
  RequestScoped,
  Singleton,
  token,
} from 'sinter';
import { Checkout } from '../shop/orders.js';

export const Prices = token<ReadonlyMap<string, number>>('Prices');
const Retried = interceptorBinding('Retried');

@Interceptor()
@Retried()
@Priority(100)
export class RetryOnce {
  @AroundInvoke()
  async retry(context: InvocationContext): Promise<unknown> {
    try {
      return await context.proceed();
    } catch {
      return context.proceed();
    }
  }
}

export class PriceList {
  @Produces(Prices)
  @Singleton()
  prices(): ReadonlyMap<string, number> {
    return new Map(Object.entries({ teapot: 24, kettle: 39, strainer: 6 }));
  }
}

@ApplicationScoped()
@Inject(Prices)
export class Catalogue {
  constructor(private readonly prices: ReadonlyMap<string, number>) {}

  items(): string[] {
    return [...this.prices.keys()];
  }

  @Retried()
  async priceOf(item: string): Promise<number> {
    await sleep(3); // as a database would
    const price = this.prices.get(item);
    if (price === undefined) throw new RangeError('The shop does not sell that');
    return price;
  }
}

@RequestScoped()
@Inject(Catalogue, Checkout)
export class Storefront {
  constructor(
    private readonly catalogue: Catalogue,
    private readonly checkout: Checkout,
  ) {}

  shelf(): string {
    return this.catalogue
      .items()
      .map((item) => `<form method="post" action="/buy/${item}"><button>Buy a ${item}</button></form>`)
      .join('');
  }

  async buy(item: string): Promise<string> {
    const price = await this.catalogue.priceOf(item);
    const order = await this.checkout.order(item, 'customer@example.com');
    return `<p>Order ${order.number} comes to ${price}.</p>${this.shelf()}`;
  }
}
