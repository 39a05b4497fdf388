import { Alternative, Bootstrap, Inject } from 'sinter';

class Clock {
  now() {
    return Date.now();
  }
}

@Inject(Clock)
class Receipts {
  constructor(readonly clock: Clock) {}
}

const application = new Bootstrap().beanClasses(Clock, Receipts);

@Alternative()
class StoppedClock extends Clock {
  override now() {
    return 42;
  }
}

await using container = await application.copy().alternatives(StoppedClock).initialize();
console.log(container.get(Receipts).clock.now());
