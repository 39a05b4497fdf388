import { Bootstrap, Inject, token } from 'sinter';

const Clock = token<() => Date>('Clock');

@Inject(Clock)
class Checkout {
  constructor(readonly now: () => Date) {}
}

await new Bootstrap()
  .beanClasses(Checkout)
  .validate()
  .catch((error) => console.log(error.message));
