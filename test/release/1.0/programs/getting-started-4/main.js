import { Bootstrap, Inject, PostConstruct, Singleton, annotate } from 'sinter';

class PriceList {
  tea = 3;
}

class Till {
  constructor(prices) {
    this.prices = prices;
  }

  open() {
    console.log(`tea costs ${this.prices.tea}`);
  }
}

annotate(Till, [Singleton(), Inject(PriceList)], { open: [PostConstruct()] });

const container = await new Bootstrap().beanClasses(PriceList, Till).initialize();
container.get(Till);
await container.close();
