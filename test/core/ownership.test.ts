// An object has one owner, and an owner holds only what it must destroy.
import assert from 'node:assert/strict';
import {
  ApplicationScoped,
  Bootstrap,
  Disposes,
  Inject,
  Instance,
  Observes,
  PreDestroy,
  Produces,
  RequestScoped,
  Singleton,
  annotate,
  token,
} from 'sinter';
import { AfterBeanDiscovery } from 'sinter/spi';
import { test } from 'uvu';
import { onEachPath, paths, type Path } from '../support/paths.js';
import { beans, boot } from '../support/problems.js';
import { survivors } from '../support/survivors.js';

class Ping {}
const Product = token<any>('Product');

let log: string[] = [];
test.before.each(() => void (log = []));

class Resource {
  open = true;
  @Observes(Ping, { reception: 'ifExists' }) hear() {
    log.push('heard');
  }
  @PreDestroy() close() {
    this.open = false;
    log.push('closed');
  }
}

const resourceIn = (scope) => annotate(class Shared extends Resource {}, [scope()]);

/** A singleton that looks the type up through an `Instance` of its own. */
function holderOf(type) {
  @Singleton()
  class Holder {
    @Inject(Instance.of(type)) items!: Instance<any>;
  }
  return Holder;
}

/** Each way to add a dependent `Product` that is whatever `give` returns. */
const producers: Record<string, (give: () => unknown, dispose?: () => unknown) => Bootstrap> = {
  'producer of a singleton': (give, dispose) => beans(producerClass([Singleton()], give, dispose)),
  'producer of a dependent': (give, dispose) => beans(producerClass([], give, dispose)),
  factory: (give, dispose) => new Bootstrap().factory(Product, [], give, { dispose }),
  'synthetic bean': (give, dispose) =>
    new Bootstrap().observe(AfterBeanDiscovery, (event) => {
      const bean = event.addBean().addType(Product).produceWith(give);
      if (dispose) bean.disposeWith(dispose);
    }),
};

function producerClass(annotations, give, dispose) {
  class Maker {
    make() {
      return give();
    }
    drop(_product) {
      dispose();
    }
  }
  return annotate(Maker, annotations, { make: [Produces(Product)], ...(dispose && { drop: [Disposes(Product)] }) });
}

const disposed = () => void log.push('disposed');

for (const [kind, producing] of Object.entries(producers)) {
  onEachPath(`OWN-01 a dependent that a ${kind} hands out again keeps its hook and goes on observing`, async (path) => {
    let resource;
    await using container = await producing(() => resource)
      .beanClasses(Resource)
      .initialize();
    await path.repeat(async () => {
      resource = await path.get(container, Resource);
      assert.equal(await path.get(container, Product), resource);
      container.emitter().fire(new Ping());
      await container.destroy(resource);
      container.emitter().fire(new Ping());
      assert.deepEqual(log.splice(0), ['heard', 'closed']);
    });
  });

  onEachPath(`OWN-01 destroying the product of a ${kind} spares the dependent that it is`, async (path) => {
    let resource;
    await using container = await producing(() => resource, disposed)
      .beanClasses(Resource)
      .initialize();
    await path.repeat(async () => {
      resource = await path.get(container, Resource);
      const handle = container.select(Product).handle();
      await path.get(handle);
      await handle.destroy();
      container.emitter().fire(new Ping());
      await container.destroy(resource);
      assert.deepEqual(log.splice(0), ['disposed', 'heard', 'closed']);
    });
  });

  for (const scope of [Singleton, ApplicationScoped]) {
    onEachPath(`destroying the product of a ${kind} spares the @${scope.name} bean that it is`, async (path) => {
      const [Shared, Holder] = [resourceIn(scope), holderOf(Product)];
      const container = await producing(() => container.get(Shared), disposed)
        .beanClasses(Shared, Holder)
        .initialize();
      const instance = container.beanManager.unwrap(container.get(Shared));
      const { items } = container.get(Holder);
      await path.repeat(async () => {
        await container.destroy(await path.get(container, Product));
        await items.destroy(await path.get(items));
        container.emitter().fire(new Ping());
        assert.deepEqual(log.splice(0), ['disposed', 'disposed', 'heard']);
      });
      assert.equal(container.beanManager.unwrap(container.get(Shared)), instance);
      await container.close();
      assert.deepEqual(log, ['closed']);
    });
  }
}

onEachPath('each product that is the same shared bean is disposed of with its own owner', async (path) => {
  const Shared = resourceIn(Singleton);
  class User {
    @Inject(Product) product: unknown;
  }
  await using container = await beans(Shared, User)
    .factory(Product, [Shared], (shared) => shared, { dispose: disposed })
    .initialize();
  await path.repeat(async () => {
    const users = [await path.get(container, User), await path.get(container, User)];
    for (const user of users) {
      await container.destroy(user);
      assert.deepEqual(log.splice(0), ['disposed']);
    }
  });
});

onEachPath(
  'a producer that returns its own dependent argument disposes of it, and then its hook runs',
  async (path) => {
    await using container = await beans(Resource)
      .factory(Product, [Resource], (resource) => resource, { dispose: disposed })
      .initialize();
    await path.repeat(async () => {
      await container.destroy(await path.get(container, Product));
      assert.deepEqual(log.splice(0), ['disposed', 'closed']);
    });
  },
);

onEachPath(
  'a singleton product that is another singleton is disposed of before that one is destroyed',
  async (path) => {
    const Shared = resourceIn(Singleton);
    const options = { scope: Singleton, dispose: disposed };
    const container = await beans(Shared)
      .factory(Product, [Shared], (shared) => shared, options)
      .initialize();
    await path.warm(container, Product);
    assert.ok(!log.splice(0).includes('closed'));
    await path.get(container, Product);
    await container.close();
    assert.deepEqual(log, ['disposed', 'closed']);
  },
);

onEachPath('OWN-04 destroy() of a primitive runs its disposer or says that it cannot', async (path) => {
  const Holder = holderOf(Product);
  await using container = await producers
    .factory(() => 'ticket', disposed)
    .beanClasses(Holder)
    .initialize();
  const { items } = container.get(Holder);
  await path.repeat(async () => {
    for (const [source, ...type] of [[container, Product], [items]] as any[]) {
      await source.destroy(await path.get(source, ...type)).catch((error) => log.push(error.message));
      assert.match(log.splice(0).join(), /^disposed$|handle\(\)/);
    }
  });
});

test('OWN-04 destroy() passes over a primitive that no such producer gave, however many it refuses', async () => {
  let count = 0;
  await using container = await producers.factory(() => `ticket ${++count}`, disposed).initialize();
  await assert.rejects(container.destroy(container.get(Product)), /handle\(\)/);
  await container.destroy('a setting');
  const tickets = Array.from({ length: 300 }, () => container.get(Product));
  for (const ticket of tickets) await assert.rejects(container.destroy(ticket), /handle\(\)/);
  await container.destroy(8080);
});

/** Tests that a running container lets go of each object that `make` gives, on each path. */
function releases(what: string, start: () => Bootstrap, make: (container: any, path: Path) => Promise<object>) {
  test(`OWN-02 the container does not retain ${what}`, async () => {
    const [containers, made] = [[], []];
    for (const path of paths) {
      const container = await start().initialize();
      containers.push(container);
      await path.repeat(async () => made.push({ path, reference: new WeakRef(await make(container, path)) }));
    }
    const retained = await survivors(made, ({ reference }) => reference);
    for (const container of containers) await container.close();
    assert.deepEqual(new Set(retained.map(({ path }) => String(path))), new Set());
  });
}

class Job {
  @Inject(Instance.of(Resource)) resources!: Instance<Resource>;
}

class Batch {
  @Inject(Job) job!: Job;
}

const [Resources, Batches, Products] = [Resource, Batch, Product].map(holderOf);
const batches = () => beans(Resource, Job, Batch, Batches);

releases(
  'a dependent that was destroyed',
  () => beans(Resource, Resources),
  async (container, path) => {
    const { items } = container.get(Resources);
    const resource = await path.get(items);
    await items.destroy(resource);
    return resource;
  },
);

releases('a dependent that never used its Instance', batches, (container, path) =>
  path.get(container.get(Batches).items),
);

releases('the owners of a dependent that was destroyed', batches, async (container, path) => {
  const batch = await path.get(container.get(Batches).items);
  const handle = batch.job.resources.handle();
  await path.get(handle);
  await handle.destroy();
  await batch.job.resources.destroy(await path.get(batch.job.resources));
  return batch.job;
});

for (const annotations of [[], [Singleton()]]) {
  const Maker = annotate(
    class {
      @Produces(Product) make() {
        return {};
      }
      @PreDestroy() close() {}
    },
    annotations,
  );
  releases(
    `a product for the hook of the ${annotations.length > 0 ? 'singleton' : 'dependent'} that made it`,
    () => beans(Maker, Products),
    (container, path) => path.get(container.get(Products).items),
  );
}

const [OfRequest, OfApplication] = [RequestScoped, ApplicationScoped].map(resourceIn);

releases(
  'a bean of a request that has ended',
  () => beans(OfRequest),
  (container, path) =>
    container.runInRequest(async () => container.beanManager.unwrap(await path.get(container, OfRequest))),
);

releases(
  'the destroyed instance behind a proxy',
  () => beans(OfApplication),
  async (container, path) => {
    const proxy = await path.get(container, OfApplication);
    const instance = container.beanManager.unwrap(proxy);
    container.emitter().fire(new Ping());
    await container.destroy(proxy);
    return instance;
  },
);

onEachPath('an owner that had let go of a dependent destroys what that looks up later', async (path) => {
  const container = await batches().initialize();
  let expected = 0;
  await path.repeat(async () => {
    const { resources } = (await path.get(container.get(Batches).items)).job;
    await resources.destroy(await path.get(resources));
    await path.get(resources);
    expected += 2;
  });
  await container.close();
  assert.deepEqual(log, Array(expected).fill('closed'));
});

/** Looks a resource up through an `Instance` whose owner has ended. Gives nothing if that refuses. */
const lateLookup = (path: Path, { resources }: Job) =>
  path.get(resources).catch((error) => assert.match(error.name, /IllegalStateError|ContextNotActiveError/));

const endings = {
  'was destroyed': async (container, path) => {
    const job = await path.get(container, Job);
    await container.destroy(job);
    return job;
  },
  'was destroyed with its own owner': async (container, path) => {
    const batch = await path.get(container, Batch);
    await container.destroy(batch);
    return batch.job;
  },
  'ended with its request': (container, path) =>
    container.runInRequest(async () => (await path.get(container, Visit)).job),
};

@RequestScoped()
class Visit {
  @Inject(Job) job!: Job;
}

for (const [how, end] of Object.entries(endings)) {
  onEachPath(`OWN-03 an Instance whose owner ${how} refuses, or what it makes is destroyed`, async (path) => {
    const container = await boot(Resource, Job, Batch, Visit);
    const made = [];
    await path.repeat(async () => made.push(await lateLookup(path, await end(container, path))));
    await container.close();
    assert.deepEqual(
      log,
      made.filter(Boolean).map(() => 'closed'),
    );
  });
}

onEachPath('OWN-03 a dependent is destroyed once, however many ask for that at the same time', async (path) => {
  await using container = await boot(Resource, Job);
  await path.repeat(async () => {
    const job = await path.get(container, Job);
    const handle = job.resources.handle();
    const resource = await path.get(handle);
    await Promise.all([
      handle.destroy(),
      job.resources.destroy(resource),
      container.destroy(resource),
      container.destroy(job),
    ]);
    assert.deepEqual(log.splice(0), ['closed']);
  });
});

test.run();
