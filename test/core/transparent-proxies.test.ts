import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { format, inspect } from 'node:util';
import sinon from 'sinon';
import {
  annotate,
  ApplicationScoped,
  AroundInvoke,
  Bootstrap,
  Decorator,
  Delegate,
  Inject,
  Interceptor,
  interceptorBinding,
  Priority,
  RequestScoped,
  Singleton,
  token,
} from 'sinter';
import { test } from 'uvu';

const Traced = interceptorBinding('Traced');
const Tracer = annotate(
  class {
    around(call) {
      return call.proceed();
    }
  },
  [Interceptor(), Traced(), Priority(1)],
  { around: [AroundInvoke()] },
);

function service() {
  class Service {
    #secret = 'kept';
    greeting = 'hello';
    greet() {
      return this.greeting;
    }
    reveal() {
      return this.#secret;
    }
    onError(_error, _request, _response, _next) {}
    async load(_id) {}
  }
  Object.assign(Service.prototype.onError, { cancel: () => 'cancelled' });
  return Service;
}

const decoratorOf = (Type) =>
  annotate(
    class {
      next: any;
      load(id) {
        return this.next.load(id);
      }
    },
    [Decorator(), Priority(1)],
    { next: [Inject(Type), Delegate()] },
  );

const forms = {
  'a proxy': (Service) => [annotate(Service, [ApplicationScoped()])],
  'an intercepted bean': (Service) => [annotate(Service, [Singleton(), Traced()]), Tracer],
  'an intercepted proxy': (Service) => [annotate(Service, [ApplicationScoped(), Traced()]), Tracer],
  'a decorated bean': (Service) => [annotate(Service, [Singleton()]), decoratorOf(Service)],
  'a decorated, intercepted proxy': (Service) => [
    annotate(Service, [ApplicationScoped(), Traced()]),
    Tracer,
    decoratorOf(Service),
  ],
};

/** Each puts a spy on a method, and gives the count of its calls as read from a function, and the way to undo it. */
const spies = {
  'node:test': (object, key) => {
    const spy = mock.method(object, key);
    return { spy, count: (method) => method.mock.callCount(), restore: () => spy.mock.restore() };
  },
  Sinon: (object, key) => {
    const spy = sinon.spy(object, key);
    return { spy, count: (method) => method.callCount, restore: () => spy.restore() };
  },
};

for (const [form, classesOf] of Object.entries(forms)) {
  async function boot() {
    const Service = service();
    const container = await new Bootstrap().beanClasses(...classesOf(Service)).initialize();
    return { Service, bean: container.get(Service) as any };
  }

  test(`SCOPE-17 a method of ${form} keeps its name, arity, members and kind`, async () => {
    const { onError, greet } = (await boot()).bean;
    assert.deepEqual(
      [onError.name, onError.length, Object.keys(onError), onError.cancel()],
      ['onError', 4, ['cancel'], 'cancelled'],
    );
    assert.deepEqual([greet.call(undefined), greet instanceof Function], ['hello', true]);
    if (!form.includes('decorated')) assert.equal((await boot()).bean.load.constructor.name, 'AsyncFunction');
  });

  for (const [library, spyOn] of Object.entries(spies)) {
    test(`SCOPE-17 a spy of ${library} on ${form} reads back, calls through and can be undone`, async () => {
      const { bean } = await boot();
      for (const [key, result] of [
        ['greet', 'hello'],
        ['reveal', 'kept'],
      ]) {
        bean[key]();
        const { spy, count, restore } = spyOn(bean, key);
        assert.deepEqual([bean[key](), count(bean[key]), count(spy)], [result, 1, 1]);
        if (key === 'greet') assert.equal(bean[key], spy);
        restore();
        assert.deepEqual([bean[key](), count(spy)], [result, 1]);
      }
    });

    test(`SCOPE-17 ${form} sees a spy of ${library} that is put on the prototype after boot`, async () => {
      const { Service, bean } = await boot();
      bean.reveal();
      const { spy, count, restore } = spyOn(Service.prototype, 'reveal');
      assert.deepEqual([bean.reveal(), count(spy)], ['kept', 1]);
      restore();
      assert.deepEqual([bean.reveal(), count(spy)], ['kept', 1]);
    });
  }
}

test('SCOPE-17 a spy on the proxy of a request bean stays in its request', async () => {
  const Service = annotate(service(), [RequestScoped()]);
  await using container = await new Bootstrap().beanClasses(Service).initialize();
  const bean = container.get(Service);
  const stubbed = await container.runInRequest(() => (sinon.stub(bean, 'greet').returns('stub'), bean.greet()));
  assert.deepEqual([stubbed, await container.runInRequest(() => bean.greet())], ['stub', 'hello']);
});

test('SCOPE-17 new, statics, instanceof and extends work on a proxied class', async () => {
  const Model = token<any>('Model', { callable: true });
  let made = 0;
  const modelClass = () =>
    class {
      static #tenant = ++made;
      static tenant() {
        return this.#tenant;
      }
      constructor(readonly title: string) {}
    };
  await using container = await new Bootstrap().factory(Model, [], modelClass, { scope: RequestScoped }).initialize();
  const Proxied = container.get(Model);
  for (const tenant of [1, 2]) {
    await container.runInRequest(() => {
      const document = new Proxied('a');
      class Special extends Proxied {}
      assert.deepEqual(
        [document.title, document.constructor, document instanceof Proxied, Proxied.tenant()],
        ['a', container.beanManager.unwrap(Proxied), true, tenant],
      );
      assert.deepEqual([new Special('b').title, new Special('b') instanceof Special], ['b', true]);
    });
  }
});

test('SCOPE-17 a class that a prototype holds is given as it is', async () => {
  class Schema {}
  const Library = annotate(class {}, [ApplicationScoped()]);
  Object.assign(Library.prototype, { Schema });
  await using container = await new Bootstrap().beanClasses(Library).initialize();
  assert.equal((container.get(Library) as any).Schema, Schema);
});

test('SCOPE-17 looking at a proxy outside its context, or after close(), does not throw', async () => {
  const Service = annotate(service(), [RequestScoped()]);
  const Cache = token<Map<string, string>>('Cache', { extends: [Map] } as any);
  const container = await new Bootstrap()
    .beanClasses(Service)
    .factory(Cache, [], () => new Map(), { scope: RequestScoped })
    .initialize();
  const proxies = [container.get(Service), container.get(Cache)];
  assert.equal(await container.runInRequest(() => Object.prototype.toString.call(proxies[1])), '[object Map]');
  for (const closed of [false, true]) {
    if (closed) await container.close();
    for (const proxy of proxies) {
      assert.equal(Object.prototype.toString.call(proxy), '[object Object]');
      for (const shown of [inspect(proxy), inspect({ proxy }), format('%o %O', proxy, proxy)])
        assert.match(shown, /a proxy of @RequestScoped/);
      assert.equal(typeof inspect(proxy, { customInspect: false, showHidden: true }), 'string');
    }
  }
});

test.run();
