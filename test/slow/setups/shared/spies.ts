// The tests of spies, which Jest and Vitest both run.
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
class Counter {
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
class Greeter {
  @Bracketed() greet(name: string): string {
    return `Hello, ${name}`;
  }
}

const application = new Bootstrap().beanClasses(Counter, Brackets, Greeter);

export function testSpies(test: (title: string, body: () => Promise<void>) => void, expect: any, runner: any): void {
  test('a spy on a proxy reads back, reaches #private state, and can be restored', async () => {
    const container = await application.initialize();
    const counter = container.get(Counter);
    const spy = runner.spyOn(counter, 'add');
    expect(counter.add(2)).toBe(2);
    expect(counter.add).toHaveBeenCalledTimes(1);
    expect(counter.add).toHaveBeenCalledWith(2);

    spy.mockReturnValue(-1);
    expect(container.get(Counter).add(2)).toBe(-1);

    spy.mockRestore();
    expect(runner.isMockFunction(counter.add)).toBe(false);
    expect(counter.add(3)).toBe(5);
    await container.close();
  });

  test('an intercepted bean sees a spy that is put on its prototype after boot', async () => {
    const container = await application.initialize();
    const greeter = container.get(Greeter);
    expect(greeter.greet('Ada')).toBe('[Hello, Ada]');

    const spy = runner.spyOn(Greeter.prototype, 'greet').mockReturnValue('spied');
    expect(greeter.greet('Ada')).toBe('[spied]');
    expect(spy).toHaveBeenCalledWith('Ada');

    spy.mockRestore();
    expect(greeter.greet('Ada')).toBe('[Hello, Ada]');
    await container.close();
  });
}
