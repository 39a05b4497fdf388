import { Bootstrap, Inject, Singleton, token } from 'sinter';

const Currency = token<string>('Currency');

@Singleton()
class PriceList {
  tea = 3;
}

@Singleton()
class Till {
  constructor(
    readonly prices: PriceList,
    @Inject(Currency) readonly currency: string,
  ) {}
}

await using container = await new Bootstrap().beanClasses(PriceList, Till).value(Currency, 'EUR').initialize();
const { prices, currency } = container.get(Till);
console.log(prices.tea, currency);
