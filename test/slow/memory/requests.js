import { annotate, Bootstrap, Inject, PreDestroy, RequestScoped, Singleton } from 'sinter';
import { ballast } from './ballast.js';

const counts = { created: 0, destroyed: 0, failed: 0 };

class Scratch {
  data = ballast(4000);
  release() {
    counts.destroyed++;
  }
}
class Visit {
  id = ++counts.created;
}
class Handler {
  async handle() {
    const { id } = this.visit;
    await new Promise(setImmediate);
    if (id !== this.visit.id) throw new Error('saw the bean of another request');
    if (id % 10 === 0) throw new RangeError('a tenth of the requests fail');
  }
}
annotate(Scratch, [], { release: [PreDestroy()] });
annotate(Visit, [RequestScoped()], { scratch: [Inject(Scratch)] });
annotate(Handler, [Singleton()], { visit: [Inject(Visit)] });

const container = await new Bootstrap().beanClasses(Scratch, Visit, Handler).initialize();

async function client() {
  for (let request = 0; request < 1000; request++) {
    try {
      await container.runInRequest(() => container.get(Handler).handle());
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      counts.failed++;
    }
  }
}

await Promise.all(Array.from({ length: 100 }, client));
console.log(JSON.stringify(counts));
await container.close();
