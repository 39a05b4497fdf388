// The beans on which the test runners put their spies.
import {
  ApplicationScoped,
  AroundInvoke,
  Bootstrap,
  Interceptor,
  Priority,
  Singleton,
  interceptorBinding,
  type InvocationContext,
} from 'sinter';

@ApplicationScoped()
export class Counter {
  #count = 0;

  add(amount: number): number {
    return (this.#count += amount);
  }
}

const Bracketed = interceptorBinding('Bracketed');

@Interceptor()
@Bracketed()
@Priority(1)
class Brackets {
  @AroundInvoke() wrap(context: InvocationContext): string {
    return `[${String(context.proceed())}]`;
  }
}

@Singleton()
export class Greeter {
  @Bracketed() greet(name: string): string {
    return `Hello, ${name}`;
  }
}

export const application = new Bootstrap().beanClasses(Counter, Brackets, Greeter);
