import {
  ActivateRequestContext,
  all,
  annotate,
  annotation,
  ApplicationScoped,
  AroundInvoke,
  Bootstrap,
  Container,
  Decorator,
  Delegate,
  DeploymentError,
  Emitter,
  Implements,
  Initialized,
  Inject,
  Instance,
  Interceptor,
  interceptorBinding,
  Named,
  Observes,
  ObservesAsync,
  PostConstruct,
  PreDestroy,
  Priority,
  RequestScoped,
  scope,
  ScopeEvent,
  Shutdown,
  Singleton,
  Startup,
  token,
} from 'sinter';
import { DefaultBean, defaults } from 'sinter/defaults';
import { AfterBeanDiscovery, BeforeBeanDiscovery, defineExtension, keyedContext, ProcessBean } from 'sinter/spi';
import assert from 'node:assert/strict';
import { setImmediate as tick } from 'node:timers/promises';
import { test } from 'uvu';

let log: string[] = [];
test.before.each(() => void (log = []));

const root = (...classes) => new Bootstrap().beanClasses(...classes);
const under = (parent, ...classes) => root(...classes).parent(parent);
const HOT = 220;

/** A class that takes `needs` and logs its end. */
function logged(name, annotations, ...needs) {
  const Class = class {
    needs: any[];
    constructor(...given) {
      this.needs = given;
    }
    use() {
      return name;
    }
    stop() {
      log.push(name);
    }
  };
  Object.defineProperty(Class, 'name', { value: name });
  return annotate(Class, [...annotations, Inject(...needs)], { stop: [PreDestroy()] });
}

const listener = (name, role, ...more) =>
  annotate(
    class {
      hear() {
        log.push(name);
      }
    },
    [Singleton()],
    { hear: [role, ...more] },
  );

class Ping {}

test('CHILD-01 a child shares the instances of all its ancestors, which see none of its own', async () => {
  const Pool = logged('Pool', [Singleton()]);
  const Cache = logged('Cache', [ApplicationScoped()]);
  const Window = logged('Window', [Singleton()], Pool, Cache);
  const top = await root(Pool).initialize();
  const middle = await under(top, Cache).initialize();
  const [left, right] = [await under(middle, Window).initialize(), await under(middle, Window).initialize()];
  assert.deepEqual(
    left.get(Window).needs.map((need, at) => need === [top.get(Pool), middle.get(Cache)][at]),
    [true, true],
  );
  assert.notEqual(left.get(Window), right.get(Window));
  assert.equal(left.beanManager.unwrap(left.get(Cache)), middle.beanManager.unwrap(middle.get(Cache)));
  assert.throws(() => top.get(Window), { code: 'UNSATISFIED' });
  assert.equal(left.get(Container), left);
  assert.equal(Container.current(), top);
  await top.close();
});

test('CHILD-02 its own beans shadow those of an ancestor, whose beans keep their wiring', async () => {
  const Title = token('Title');
  const Banner = logged('Banner', [], Title);
  await using top = await root(Banner).value(Title, 'app').initialize();
  const child = await under(top).value(Title, 'window').initialize();
  assert.deepEqual([child.get(Title), child.get(Banner).needs], ['window', ['app']]);
  assert.deepEqual([...child.select(Title)], ['window']);
});

test('CHILD-02 all() lists its own beans and then the inherited ones that it does not repeat', async () => {
  const Tool = token('Tool');
  const [Pen, Brush, Knife] = ['Pen', 'Brush', 'Knife'].map((name) => logged(name, [Implements(Tool), Named()]));
  const Box = logged('Box', [], all(Tool));
  await using top = await root(Pen, Brush).initialize();
  const child = await under(top, Knife, Brush, Box).initialize();
  assert.deepEqual(
    child.get(Box).needs[0].map((tool) => tool.use()),
    ['Knife', 'Brush', 'Pen'],
  );
  assert.equal(child.beanManager.getBeansByName('pen').length, 1);
  assert.match(child.explain(Tool, Named('pen')), /chosen +Pen/);
});

test('CHILD-02 a default bean gives way to an inherited bean, and an inherited default to its own', async () => {
  const [Clock, Mail] = [token('Clock'), token('Mail')];
  const fallback = (Type) => logged('fallback', [Implements(Type), DefaultBean()]);
  const real = (Type) => logged('real', [Implements(Type)]);
  await using top = await root(real(Clock), fallback(Mail)).extensions(defaults()).initialize();
  const child = await under(top, fallback(Clock), real(Mail)).extensions(defaults()).initialize();
  assert.deepEqual([child.get(Clock).use(), child.get(Mail).use()], ['real', 'real']);
});

test('CHILD-03 its wiring is validated, and its extensions see only its own beans', async () => {
  const seen: string[] = [];
  await using top = await root(logged('Pool', [Singleton()]))
    .observe(ProcessBean, ({ bean }) => seen.push(`top ${bean}`))
    .initialize();
  await assert.rejects(under(top, logged('Window', [], token('Missing'))).initialize(), /no bean matches Missing/);
  await under(top, logged('Window', []))
    .observe(ProcessBean, ({ bean }) => seen.push(`child ${bean}`))
    .initialize();
  assert.deepEqual(seen, ['top Pool', 'child Window']);
});

test('CHILD-03 it inherits the meanings of annotations, properties and onError', async () => {
  const Fast = annotation('Fast');
  const Engine = logged('Engine', [Fast()]);
  const errors: unknown[] = [];
  await using top = await root(Engine)
    .observe(BeforeBeanDiscovery, (event) => event.addQualifier(Fast))
    .property('a', 1)
    .property('b', 1)
    .onError((error) => errors.push(error))
    .initialize();
  const child = await under(top).property('b', 2).initialize();
  child.beanManager.reportError('lost');
  assert.deepEqual(
    [child.get(Engine, Fast()).use(), [...child.beanManager.properties.values()], errors],
    ['Engine', [1, 2], ['lost']],
  );
});

test('CHILD-03 an annotation that needs the boot of an extension asks for it in the child', async () => {
  await using top = await root().extensions(defaults()).initialize();
  await assert.rejects(under(top, logged('Clock', [DefaultBean()])).initialize(), /MISSING_EXTENSION/);
});

test('CHILD-04 a parent closes its children first, newest first, and reports their failures', async () => {
  const Pool = logged('Pool', [Singleton()]);
  const top = await root(Pool, listener('shutdown', Observes(Shutdown))).initialize();
  const Broken = annotate(
    class {
      stop() {
        throw new Error('stuck');
      }
    },
    [Singleton()],
    { stop: [PreDestroy()] },
  );
  const open = async (parent, name, ...more) => {
    const Own = logged(name, [Singleton()], Pool);
    const child = await under(parent, Own, ...more).initialize();
    for (const type of [Own, ...more]) child.get(type);
    return child;
  };
  const first = await open(top, 'first');
  await open(top, 'second', Broken);
  await open(first, 'grandchild');
  await assert.rejects(top.close(), (error: AggregateError) => error.errors[0].message === 'stuck');
  assert.deepEqual(log, ['second', 'grandchild', 'first', 'shutdown', 'Pool']);
  assert.throws(() => first.get(Pool), { code: 'ILLEGAL_STATE' });
});

test('CHILD-04 a child destroys the dependents that it got from its parent, and spares shared beans', async () => {
  const Pool = logged('Pool', [Singleton()]);
  const Cursor = logged('Cursor', [], Pool);
  const Window = logged('Window', [Singleton()], Cursor);
  await using top = await root(Pool, Cursor).initialize();
  const child = await under(top, Window).initialize();
  await child.destroy(child.get(Cursor));
  child.get(Window);
  await child.close();
  assert.deepEqual(log, ['Cursor', 'Window', 'Cursor']);
});

test('CHILD-04 a closed parent, or something else, is refused', async () => {
  const top = await root().initialize();
  assert.throws(() => root().parent(Promise.resolve(top) as any), /await initialize/);
  await top.close();
  await assert.rejects(
    under(top).initialize(),
    (error) => error instanceof DeploymentError && /is closed/.test(error.message),
  );
});

test('CHILD-04 a hook of a child may await the close of its parent', async () => {
  const top = await root().initialize();
  const Last = annotate(
    class {
      async stop() {
        await tick();
        await top.close();
        log.push('asked');
      }
    },
    [Singleton()],
    { stop: [PreDestroy()] },
  );
  const child = await under(top, Last).initialize();
  child.get(Last);
  await child.close();
  await top.close();
  assert.deepEqual([log, top.running], [['asked'], false]);
});

test('CHILD-04 compiled code of a child follows a singleton of the parent that was destroyed', async () => {
  const Pool = logged('Pool', [Singleton()]);
  const Query = annotate(
    class {
      constructor(readonly pool) {}
    },
    [Inject(Pool)],
  );
  await using top = await root(Pool).initialize();
  const child = await under(top, Query).initialize();
  for (let round = 0; round < HOT; round++) child.get(Query);
  await top.beanManager.getContext(Singleton).destroy(top.beanManager.getBeans(Pool)[0]);
  assert.equal(child.get(Query).pool, top.get(Pool));
});

test('CHILD-05 events rise to the ancestors in order of priority, and reach no child or sibling', async () => {
  const Speaker = logged('Speaker', [], Emitter.of(Ping));
  await using top = await root(
    listener('top', Observes(Ping), Priority(1)),
    listener('top later', ObservesAsync(Ping)),
    listener('started', Observes(Startup)),
  ).initialize();
  const child = await under(top, listener('child', Observes(Ping))).initialize();
  const quiet = await under(top, Speaker).initialize();
  assert.deepEqual([log.splice(0), quiet.beanManager.deployment.warnings], [['started'], []]);
  await child.emitter().fireAsync(new Ping());
  assert.deepEqual(log.splice(0), ['top', 'child', 'top later']);
  top.emitter().fire(new Ping());
  quiet.emitter().fire(new Ping());
  assert.deepEqual(log, ['top', 'top']);
});

test('CHILD-05 a child that attaches its observers to the parent hears each event once', async () => {
  await using top = await root().initialize();
  const [child, sibling] = [
    await under(top, listener('child', Observes(Ping))).initialize(),
    await under(top).initialize(),
  ];
  const fireAll = () => [top, child, sibling].map((container) => container.emitter().fire(new Ping()));
  assert.deepEqual(fireAll(), [0, 1, 0]);
  top.beanManager.attachObservers(child.beanManager.observers);
  assert.deepEqual(fireAll(), [1, 1, 1]);
});

test('CHILD-06 one request spans the family, whoever opens it, and ends from the child up', async () => {
  const User = logged('User', [RequestScoped()]);
  const Draft = logged('Draft', [RequestScoped()], User);
  await using top = await root(User).initialize();
  const [left, right] = [await under(top, Draft).initialize(), await under(top, Draft).initialize()];
  for (const opener of [top, left]) {
    await opener.runInRequest(async () => {
      const user = top.beanManager.unwrap(top.get(User));
      await tick();
      const [one, other] = [left, right].map((child) => child.beanManager.unwrap(child.get(Draft)));
      assert.notEqual(one, other);
      assert.equal(left.beanManager.unwrap(one.needs[0]), user);
    });
    assert.deepEqual(log.splice(0), ['Draft', 'Draft', 'User']);
  }
  assert.throws(() => left.get(Draft).use(), { code: 'CONTEXT_NOT_ACTIVE' });
});

test('CHILD-06 a child waits for its own requests, and takes its beans out of those of its parent', async () => {
  const Draft = logged('Draft', [RequestScoped()]);
  await using top = await root(listener('opened', Observes(ScopeEvent), Initialized(RequestScoped))).initialize();
  const waiting = await under(top, Draft).initialize();
  const served = waiting.runInRequest(async () => void (await tick(), log.push(`used ${waiting.get(Draft).use()}`)));
  await Promise.all([waiting.close(), served]);
  assert.deepEqual(log.splice(0), ['opened', 'used Draft', 'Draft']);
  await top.runInRequest(async () => {
    const brief = await under(top, Draft).initialize();
    brief.get(Draft).use();
    await brief.close();
    log.push('closed');
  });
  assert.deepEqual(log, ['opened', 'Draft', 'closed']);
});

test('CHILD-06 the children of a closing parent refuse new requests', async () => {
  const top = await root().initialize();
  const Job = annotate(
    class {
      run() {}
    },
    [ActivateRequestContext()],
  );
  const child = await under(top, Job).initialize();
  const job = child.get(Job);
  const closed = top.close();
  assert.throws(() => job.run(), /closing/);
  await assert.rejects(
    child.runInRequest(() => {}),
    /closing/,
  );
  await closed;
});

test('CHILD-06 its beans live in the keyed contexts of the parent, asynchronous ones too', async () => {
  const TenantScoped = scope('TenantScoped', { normal: true });
  const tenants = keyedContext(TenantScoped);
  const Quota = annotate(
    class {
      async load() {}
      use() {
        return 'ready';
      }
    },
    [TenantScoped()],
    { load: [PostConstruct()] },
  );
  const View = logged('View', [TenantScoped()], Quota, Instance.of(Quota));
  const Page = logged('Page', [], View);
  await using top = await root(Quota)
    .extensions(defineExtension('tenants', (on) => on(AfterBeanDiscovery, (event) => event.addContext(tenants))))
    .initialize();
  const child = await under(top, View, Page).initialize();
  assert.equal(await tenants.run('north', async () => (await child.getAsync(Page)).needs[0].needs[0].use()), 'ready');
  assert.throws(() => child.get(View).use(), /run\(key, fn\)/);
  await tenants.end('north');
  assert.deepEqual([log, child.beanManager.deployment.warnings], [['View'], []]);
});

test('CHILD-07 the interceptors and decorators of ancestors wrap its beans once, and its own wrap none of theirs', async () => {
  const Traced = interceptorBinding('Traced');
  const Greeter = token('Greeter');
  const tracing = (name, priority) =>
    annotate(
      class {
        around(call) {
          return `${name}(${call.proceed()})`;
        }
      },
      [Interceptor(), Traced(), Priority(priority)],
      { around: [AroundInvoke()] },
    );
  const Loud = annotate(
    class {
      next: any;
      use() {
        return `${this.next.use()}!`;
      }
    },
    [Decorator(), Priority(1)],
    { next: [Inject(Greeter), Delegate()] },
  );
  const [Inherited, Own] = ['a', 'b'].map((name) => logged(name, [Traced(), Implements(Greeter)]));
  const Shared = tracing('top', 2);
  await using top = await root(Inherited, Shared, Loud).initialize();
  for (const repeated of [[], [Shared]]) {
    const child = await under(top, Own, tracing('child', 1), ...repeated).initialize();
    assert.deepEqual([child.get(Own).use(), child.get(Inherited).use()], ['child(top(b!))', 'top(a!)']);
  }
});

test.run();
