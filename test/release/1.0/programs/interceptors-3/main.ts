import { Bootstrap, Decorator, Delegate, dep, Implements, Inject, Priority, Singleton, token } from 'sinter';

interface Prices {
  of(item: string): number;
  currency(): string;
}
const Prices = token<Prices>('Prices');

@Singleton()
@Implements(Prices)
class ListPrices implements Prices {
  of(item: string): number {
    return item === 'kettle' ? 40 : 10;
  }

  currency(): string {
    return 'EUR';
  }
}

@Decorator()
@Priority(10)
@Inject(dep(Prices, Delegate()))
class HalfPrice implements Partial<Prices> {
  constructor(private readonly next: Prices) {}

  of(item: string): number {
    return this.next.of(item) / 2;
  }
}

await using container = await new Bootstrap().beanClasses(ListPrices, HalfPrice).initialize();
const prices = container.get(Prices);
console.log(prices.of('kettle'), prices.currency());
