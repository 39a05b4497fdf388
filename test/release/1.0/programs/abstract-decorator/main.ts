// A decorator that implements an abstract method without its delegate, and calls it too.
import { Bootstrap, Decorator, Delegate, Inject, Priority } from 'sinter';

abstract class Prices {
  abstract currency(): string;
  label(): string {
    return `in ${this.currency()}`;
  }
}

class Euros extends Prices {
  currency(): string {
    return 'EUR';
  }
}

@Decorator()
@Priority(1)
class Swiss {
  @Inject(Prices) @Delegate() next!: Prices;
  currency(): string {
    return 'CHF';
  }
  label(): string {
    return `${this.next.label()}, shown in ${this.currency()}`;
  }
}

await using container = await new Bootstrap().beanClasses(Euros, Swiss).initialize();
console.log(container.get(Prices).currency(), container.get(Prices).label());
