import assert from 'node:assert/strict';
import { setImmediate as tick } from 'node:timers/promises';
import { format, inspect } from 'node:util';
import { test } from 'uvu';
import {
  ApplicationScoped,
  Bootstrap,
  ContextNotActiveError,
  IllegalStateError,
  Inject,
  RequestScoped,
  Singleton,
  token,
} from 'sinter';
import { boot, thrown } from '../support/problems.js';

let created = 0;
test.before.each(() => {
  created = 0;
});

class Basket {
  owner = 'nobody';
  #items: string[] = [];
  constructor() {
    created++;
  }
  get size() {
    return this.#items.length;
  }
  set size(size: number) {
    this.#items.length = size;
  }
  add(item: string) {
    return this.#items.push(item);
  }
  *[Symbol.iterator]() {
    yield* this.#items;
  }
  toString() {
    return `basket of ${this.owner}`;
  }
}
@ApplicationScoped()
class SharedBasket extends Basket {}
@RequestScoped()
class RequestBasket extends Basket {}

function producing(type, make) {
  return new Bootstrap().factory(type, [], make, { scope: ApplicationScoped }).initialize();
}

test('SCOPE-02 obtaining a proxy creates nothing and needs no context', async () => {
  @Singleton()
  @Inject(RequestBasket, SharedBasket)
  class Till {
    constructor(
      readonly basket: RequestBasket,
      readonly shared: SharedBasket,
    ) {}
  }
  await using container = await boot(Till, RequestBasket, SharedBasket);
  container.get(RequestBasket);
  const { shared } = container.get(Till);
  assert.equal(created, 0);
  assert.equal(shared.toString(), 'basket of nobody');
  shared.add('tea');
  assert.equal(created, 1);
});

test('SCOPE-03 one proxy follows overlapping requests', async () => {
  await using container = await boot(RequestBasket);
  const basket = container.get(RequestBasket);
  const shop = (item) =>
    container.runInRequest(async () => {
      basket.add(item);
      await tick();
      basket.add(item);
      return [...basket];
    });
  assert.deepEqual(await Promise.all([shop('tea'), shop('jam')]), [
    ['tea', 'tea'],
    ['jam', 'jam'],
  ]);
});

test('SCOPE-03 a proxy gets a fresh instance after a destroy', async () => {
  await using container = await boot(SharedBasket);
  const basket = container.get(SharedBasket);
  basket.add('tea');
  await container.destroy(basket);
  assert.equal(basket.add('jam'), 1);
  assert.equal(created, 2);
});

test('SCOPE-03 methods, accessors, fields and #private members reach the instance', async () => {
  await using container = await boot(SharedBasket);
  const basket = container.get(SharedBasket);
  basket.add('tea');
  basket.add('jam');
  assert.equal(basket.size, 2);
  basket.size = 1;
  basket.owner = 'me';
  const instance = container.beanManager.unwrap(basket);
  assert.notEqual(instance, basket);
  assert.deepEqual([instance.owner, basket.owner, [...instance], [...basket]], ['me', 'me', ['tea'], ['tea']]);
  assert.equal(String(basket), 'basket of me');
});

test('SCOPE-03 in, Object.keys, spread, JSON.stringify and delete reach the instance', async () => {
  await using container = await boot(SharedBasket);
  const basket = container.get(SharedBasket);
  assert.deepEqual(['owner' in basket, 'add' in basket, 'price' in basket], [true, true, false]);
  assert.deepEqual(Object.keys(basket), ['owner']);
  // oxlint-disable-next-line typescript/no-misused-spread -- spreading an instance is the point
  assert.deepEqual({ ...basket }, { owner: 'nobody' });
  assert.equal(JSON.stringify(basket), '{"owner":"nobody"}');
  delete basket.owner;
  assert.deepEqual(Object.keys(container.beanManager.unwrap(basket)), []);
});

test('SCOPE-03 instanceof holds without an instance or a context', async () => {
  await using container = await boot(RequestBasket);
  const basket = container.get(Basket);
  assert.ok(basket instanceof RequestBasket && !(basket instanceof SharedBasket));
  assert.equal(created, 0);
});

test('SCOPE-03 a produced Map works through its proxy', async () => {
  await using container = await producing(Map, () => new Map([['a', 1]]));
  const map = container.get(Map);
  map.set('b', 2);
  assert.deepEqual(
    [map.size, map.get('b'), [...map]],
    [
      2,
      2,
      [
        ['a', 1],
        ['b', 2],
      ],
    ],
  );
  assert.ok(map instanceof Map);
});

test('SCOPE-03 a produced function can be called through its proxy, and keeps its properties', async () => {
  const Add = token<((a: number, b: number) => number) & { unit: string }>('Add', { callable: true });
  await using container = await producing(Add, () => Object.assign((a, b) => a + b, { unit: 'kg' }));
  const add = container.get(Add);
  assert.deepEqual([typeof add, add(1, 2), add.apply(undefined, [3, 4]), add.unit], ['function', 3, 7, 'kg']);
  assert.deepEqual(Object.keys(add), ['unit']);
});

test('SCOPE-03 frozen objects and arrays work through a proxy', async () => {
  const Frozen = token<any>('Frozen');
  await using objects = await producing(Frozen, () => Object.freeze({ port: 80, nested: { on: true } }));
  assert.deepEqual({ ...objects.get(Frozen) }, { port: 80, nested: { on: true } });
  await using arrays = await producing(Frozen, () => Object.freeze(['a', 'b']));
  assert.deepEqual(
    [[...arrays.get(Frozen)], Object.keys(arrays.get(Frozen))],
    [
      ['a', 'b'],
      ['0', '1'],
    ],
  );
});

test('SCOPE-03 a class or a function with properties in a field stays usable', async () => {
  @ApplicationScoped()
  class Models {
    Entry = Map;
    request = Object.assign(() => 'sent', { retries: 3 });
  }
  await using container = await boot(Models);
  const models = container.get(Models);
  assert.equal(new models.Entry([[1, 2]]).get(1), 2);
  assert.deepEqual([models.request(), models.request.retries], ['sent', 3]);
  assert.equal(models.constructor, Models);
});

test('SCOPE-03 a method can be wrapped and restored through the proxy, as a spy does', async () => {
  await using container = await boot(SharedBasket);
  const basket = container.get(SharedBasket);
  const original = basket.add;
  basket.add = function (item) {
    return original.call(this, item.toUpperCase());
  };
  basket.add('tea');
  basket.add = original;
  basket.add('jam');
  assert.deepEqual([...basket], ['TEA', 'jam']);
});

test('SCOPE-03 awaiting or logging a proxy creates nothing and never throws', async () => {
  await using container = await boot(RequestBasket, SharedBasket);
  const proxies = [container.get(RequestBasket), container.get(SharedBasket)];
  const awaitAndLog = async () => {
    for (const proxy of proxies) {
      assert.equal(await Promise.resolve(proxy), proxy);
      assert.match(inspect({ proxy }), /Basket/);
      assert.match(format(proxy), /Basket/);
    }
  };
  await awaitAndLog();
  await container.close();
  await awaitAndLog();
  assert.equal(created, 0);
});

test('SCOPE-03 awaiting a proxy whose class defines then calls it', async () => {
  @ApplicationScoped()
  class Query {
    #rows = [1, 2];
    then(resolve) {
      resolve(this.#rows);
    }
  }
  await using container = await boot(Query);
  assert.deepEqual(await Promise.resolve(container.get(Query)), [1, 2]);
});

test('SCOPE-04 a proxy without an active context throws, naming the bean and the fix', async () => {
  await using container = await boot(RequestBasket);
  const error = thrown(() => container.get(RequestBasket).add('tea'));
  assert.ok(error instanceof ContextNotActiveError);
  assert.match(error.message, /RequestBasket/);
  assert.match(error.message, /runInRequest/);
});

test('SCOPE-04 after shutdown a proxy throws IllegalStateError', async () => {
  await using container = await boot(RequestBasket, SharedBasket);
  const [shared, perRequest] = [container.get(SharedBasket), container.get(RequestBasket)];
  shared.add('tea');
  await container.close();
  assert.throws(() => shared.add('jam'), IllegalStateError);
  assert.throws(() => perRequest.add('jam'), IllegalStateError);
});

test.run();
