import { Bootstrap, Singleton } from 'sinter';

@Singleton()
class Greeter {
  greeting = 'hello';
}

const container = await new Bootstrap().beanClasses(Greeter).initialize();

export default {
  async fetch() {
    const refusal = await container.runInRequest(() => 'none').catch((error: Error) => error.message);
    return Response.json({ greeting: container.get(Greeter).greeting, refusal });
  },
};
