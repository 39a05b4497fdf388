import { Bootstrap, Implements, Inject, Singleton, token } from 'sinter';

interface Rates {
  of(currency: string): number;
}
const Rates = token<Rates>('Rates');

@Singleton()
@Implements(Rates)
class FixedRates implements Rates {
  of(currency: string) {
    return currency === 'CHF' ? 2 : 1;
  }
}

@Inject(Rates)
class Till {
  constructor(private readonly rates: Rates) {}
  price(amount: number, currency: string) {
    return amount * this.rates.of(currency);
  }
}

await using container = await new Bootstrap().beanClasses(FixedRates, Till).initialize();
console.log(container.get(Till).price(21, 'CHF'));
