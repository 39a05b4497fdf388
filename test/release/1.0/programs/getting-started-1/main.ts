import { Bootstrap, Implements, Inject, Singleton, token } from 'sinter';

interface Prices {
  of(item: string): number;
}
const Prices = token<Prices>('Prices');

@Singleton()
@Implements(Prices)
class PriceList implements Prices {
  of(item: string) {
    return item === 'tea' ? 3 : 5;
  }
}

@Inject(Prices)
class Till {
  constructor(private readonly prices: Prices) {}

  total(...items: string[]) {
    return items.reduce((sum, item) => sum + this.prices.of(item), 0);
  }
}

await using container = await new Bootstrap().beanClasses(PriceList, Till).initialize();
console.log(container.get(Till).total('tea', 'cake'));
