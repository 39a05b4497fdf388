import { Bootstrap, Disposes, Named, Produces, Singleton, dep } from 'sinter';

class Pool {
  constructor(readonly url: string) {}
}

class Storage {
  @Produces(String) @Named('url') url = 'db://orders';

  @Produces(Pool, { inject: [dep(String, Named('url'))] })
  @Singleton()
  open(url: string) {
    return new Pool(url);
  }

  @Disposes(Pool)
  drain(pool: Pool) {
    console.log('drained', pool.url);
  }
}

await using container = await new Bootstrap().beanClasses(Storage).initialize();
console.log('using', container.get(Pool).url);
