import { Bootstrap, Inject, PreDestroy, RequestScoped, Singleton } from 'sinter';

@RequestScoped()
class Trace {
  readonly steps: string[] = [];
  @PreDestroy() flush() {
    console.log(this.steps.join(', '));
  }
}

@Singleton()
@Inject(Trace)
class Kitchen {
  constructor(private readonly trace: Trace) {}
  async cook(dish: string) {
    this.trace.steps.push(`${dish} started`);
    await Promise.resolve();
    this.trace.steps.push(`${dish} served`);
  }
}

await using container = await new Bootstrap().beanClasses(Trace, Kitchen).initialize();
const kitchen = container.get(Kitchen);
await Promise.all(['soup', 'pie'].map((dish) => container.runInRequest(() => kitchen.cook(dish))));
