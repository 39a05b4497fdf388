import { AroundInvoke, Bootstrap, Interceptor, interceptorBinding, Priority, type InvocationContext } from 'sinter';

const Retry = interceptorBinding<{ attempts: number }>('Retry', { nonbinding: ['attempts'] });

@Interceptor()
@Retry({ attempts: 1 })
@Priority(1000)
class Retrying {
  @AroundInvoke()
  async retry(context: InvocationContext): Promise<unknown> {
    const { attempts } = context.bindings.find(({ type }) => type === Retry)!.value as { attempts: number };
    for (let attempt = 1; ; attempt++) {
      try {
        return await context.proceed();
      } catch (error) {
        if (attempt === attempts) throw error;
        console.log(`${String(context.method)} failed, trying again`);
      }
    }
  }
}

class Forecast {
  #calls = 0;

  @Retry({ attempts: 3 })
  async fetch(): Promise<string> {
    if (++this.#calls < 3) throw new Error('busy');
    return 'rain';
  }
}

await using container = await new Bootstrap().beanClasses(Forecast, Retrying).initialize();
console.log(await container.get(Forecast).fetch());
