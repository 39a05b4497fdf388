import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  Alternative,
  AmbiguousResolutionError,
  Any,
  ApplicationScoped,
  Factory,
  IllegalStateError,
  Inject,
  InjectionPoint,
  Instance,
  Named,
  PreDestroy,
  Priority,
  RequestScoped,
  Singleton,
  UnsatisfiedResolutionError,
  annotate,
  annotation,
  assisted,
  qualifier,
} from 'sinter';
import { collected } from '../support/collected.js';
import { boot } from '../support/problems.js';

let log = [];
test.before.each(() => {
  log = [];
});

const Fast = qualifier('Fast');
const Cheap = qualifier('Cheap');
const Tag = qualifier<string>('Tag', { repeatable: true });

abstract class Tool {
  abstract id: string;
  uses = 0;
  use() {
    return ++this.uses;
  }
  @PreDestroy() discard() {
    log.push(`${this.id} destroyed`);
  }
}

function tool(id, ...annotations) {
  class SomeTool extends Tool {
    id = id;
    constructor() {
      super();
      log.push(`${id} created`);
    }
  }
  return annotate(SomeTool, annotations);
}

@Singleton()
class Shed {
  @Inject(Instance.of(Tool)) tools!: Instance<Tool>;
  @Inject(Instance.of(Tool, Fast)) fast!: Instance<Tool>;
  @Inject(Instance.of(Tool)) @Any() every!: Instance<Tool>;
}

const ids = (tools) => [...tools].map(({ id }) => id);
const state = (instance) => [instance.isUnsatisfied(), instance.isAmbiguous(), instance.isResolvable()];

test('LOOK-01 an injected Instance always validates, and fails only on get()', async () => {
  await using container = await boot(Shed, tool('a'), tool('b'));
  const { tools, fast } = container.get(Shed);
  assert.throws(() => fast.get(), UnsatisfiedResolutionError);
  assert.throws(() => tools.get(), AmbiguousResolutionError);
  await assert.rejects(fast.getAsync(), UnsatisfiedResolutionError);
  await assert.rejects(tools.getAsync(), AmbiguousResolutionError);
  assert.deepEqual(log, []);
});

test('LOOK-02 select() adds qualifiers and narrows the type, leaving the parent as it was', async () => {
  const Racer = tool('racer', Fast());
  await using container = await boot(Shed, Racer, tool('bargain', Fast(), Cheap()), tool('cheap', Cheap()));
  const { fast } = container.get(Shed);
  assert.equal(fast.select(Cheap).get().id, 'bargain');
  assert.equal(fast.select(Racer).get().id, 'racer');
  assert.ok(fast.select(Racer, Cheap()).isUnsatisfied());
  assert.deepEqual(ids(fast), ['racer', 'bargain']);
});

test('LOOK-02 @Default applies only while no qualifier has been given', async () => {
  const Racer = tool('racer', Fast());
  await using container = await boot(Shed, tool('plain'), Racer);
  const { tools, every } = container.get(Shed);
  assert.deepEqual(ids(tools), ['plain']);
  assert.deepEqual(ids(tools.select(Fast)), ['racer']);
  assert.deepEqual(ids(tools.select(Racer)), []);
  assert.deepEqual(ids(tools.select(Racer).select(Fast)), ['racer']);
  assert.deepEqual(ids(every), ['plain', 'racer']);
});

test('LOOK-03 lookups at the container or createInstance() begin with no qualifiers', async () => {
  await using container = await boot(tool('plain'), tool('racer', Fast()));
  for (const root of [container, container.beanManager.createInstance()]) {
    assert.equal(root.select(Tool).get().id, 'plain');
    assert.equal(root.select(Tool, Fast).get().id, 'racer');
    assert.equal(root.select(Tool).select(Fast).get().id, 'racer');
    assert.deepEqual(ids(root.select(Tool, Any)), ['plain', 'racer']);
  }
});

test('LOOK-04 select() refuses a non-qualifier and a non-repeatable kind twice', async () => {
  await using container = await boot(Shed, tool('tagged', Tag('a'), Tag('b')));
  for (const parent of [container.get(Shed).tools, container.emitter(Tool)] as any[]) {
    assert.throws(() => parent.select(annotation('Note')()), { name: 'TypeError', message: /Note/ });
    assert.throws(() => parent.select(Singleton), TypeError);
    assert.throws(() => parent.select(Tool, 'fast'), TypeError);
    assert.throws(() => parent.select(Fast, Fast()), { name: 'TypeError', message: /Fast/ });
  }
  assert.equal(container.select(Tool).select(Tag('a'), Tag('b')).get().id, 'tagged');
});

test('LOOK-05 a winning alternative hides the rest', async () => {
  await using container = await boot(
    tool('a'),
    tool('low', Alternative(), Priority(1)),
    tool('top', Alternative(), Priority(2)),
  );
  const tools = container.select(Tool);
  assert.deepEqual(ids(tools), ['top']);
  assert.deepEqual(ids([...tools.handles()].map((handle) => handle.get())), ['top']);
  assert.deepEqual(state(tools), [false, false, true]);
});

test('LOOK-05 tied ordinary beans all appear, by priority and then in the order added', async () => {
  await using container = await boot(tool('b'), tool('low', Priority(1)), tool('a'), tool('high', Priority(10)));
  const tools = container.select(Tool);
  const awaited = [];
  for await (const each of tools) awaited.push(each);
  assert.deepEqual(ids(tools), ['high', 'low', 'b', 'a']);
  assert.deepEqual(ids(awaited), ['high', 'low', 'b', 'a']);
  assert.deepEqual(state(tools), [false, true, false]);
  assert.deepEqual(state(tools.select(Fast)), [true, false, false]);
});

test('LOOK-06 an Instance owns what it made until destroy() or the death of its owner', async () => {
  await using container = await boot(Shed, tool('plain'), tool('racer', Fast()));
  const { tools } = container.get(Shed);
  const [first, second] = [tools.get(), tools.get()];
  assert.notEqual(first, second);
  tools.select(Fast).get();
  log = [];
  await tools.destroy(first);
  await tools.destroy(first);
  assert.deepEqual(log, ['plain destroyed']);
  await container.close();
  assert.deepEqual(log.slice(1).toSorted(), ['plain destroyed', 'racer destroyed']);
});

test('LOOK-06 an Instance lets go of what it destroyed', async () => {
  await using container = await boot(Shed, tool('plain'));
  const { tools } = container.get(Shed);
  const reference = new WeakRef(tools.get());
  assert.equal(await collected(reference), false);
  await tools.destroy(reference.deref());
  assert.ok(await collected(reference));
});

const Made = tool('made', Inject(assisted<number>()), Fast());
@Singleton()
class Workshop {
  @Inject(Factory.of(Made, assisted<number>())) factory;
}
for (const [name, sourceIn] of Object.entries({
  'the container': (container) => [container, () => container.get(Tool)],
  'createInstance()': (container, tools = container.beanManager.createInstance().select(Tool)) => [
    tools,
    () => tools.get(),
  ],
  'a Factory': (container, { factory } = container.get(Workshop)) => [factory, () => factory.create(1)],
})) {
  test(`LOOK-06 a dependent from ${name} can be destroyed, and is collected if dropped`, async () => {
    await using container = await boot(tool('plain'), Made, Workshop);
    const [source, make] = sourceIn(container);
    const [destroyed, kept] = [make(), make()];
    assert.ok(await collected(new WeakRef(make())));
    log = [];
    await source.destroy(destroyed);
    await container.close();
    assert.deepEqual(log, [`${kept.id} destroyed`]);
  });
}

for (const Scope of [ApplicationScoped, RequestScoped]) {
  test(`LOOK-07 destroy(proxy) of a ${Scope.name} bean makes way for a new instance`, async () => {
    await using container = await boot(tool('shared', Scope()));
    await container.runInRequest(async () => {
      const tools = container.select(Tool);
      const proxy = tools.get();
      await tools.destroy(proxy);
      assert.deepEqual([proxy.use(), proxy.use()], [1, 2]);
      await tools.destroy(proxy);
      assert.equal(proxy.use(), 1);
    });
    await container.close();
    assert.deepEqual(log, ['shared created', 'shared destroyed', 'shared created', 'shared destroyed']);
  });
}

test('LOOK-08 handle() picks the bean at once but creates it only on get()', async () => {
  await using container = await boot(tool('a', Named('a')), tool('b'));
  const tools = container.select(Tool);
  assert.throws(() => tools.handle(), AmbiguousResolutionError);
  assert.throws(() => tools.select(Fast).handle(), UnsatisfiedResolutionError);
  const handle = tools.select(Named('a')).handle();
  assert.equal(handle.bean.name, 'a');
  assert.deepEqual(log, []);
  assert.equal(handle.get(), await handle.getAsync());
  assert.deepEqual(log, ['a created']);
});

test('LOOK-08 every pass over handles() makes new handles', async () => {
  await using container = await boot(tool('a'), tool('b'));
  const handles = container.select(Tool).handles();
  const [first, second] = [[...handles], [...handles]];
  assert.deepEqual([first.length, second.length, log], [2, 2, []]);
  assert.equal(first[0].bean, second[0].bean);
  assert.notEqual(first[0].get(), second[0].get());
});

test('LOOK-09 destroying a handle does nothing before get() or twice, and then ends it', async () => {
  await using container = await boot(tool('a'));
  const handle = container.select(Tool).handle();
  await handle.destroy();
  assert.equal(handle.get().id, 'a');
  await handle.destroy();
  await handle.destroy();
  assert.deepEqual(log, ['a created', 'a destroyed']);
  assert.throws(() => handle.get(), IllegalStateError);
  await assert.rejects(handle.getAsync(), IllegalStateError);
});

test('LOOK-09 await using destroys the instance of a handle, and its owner does not do so again', async () => {
  await using container = await boot(Shed, tool('a'));
  {
    await using handle = container.get(Shed).tools.handle();
    handle.get();
  }
  assert.deepEqual(log, ['a created', 'a destroyed']);
  await container.close();
  assert.equal(log.length, 2);
});

test('LOOK-10 InjectionPoint reports what was selected, and where the Instance was injected', async () => {
  const Probe = annotate(tool('probe', Fast(), Cheap()), [], { point: [Inject(InjectionPoint)] });
  await using container = await boot(Shed, Probe);
  const describe = ({ point }) => [
    point.type,
    new Set(point.qualifiers.map(({ type }) => type)),
    point.bean?.beanClass,
    point.member,
  ];
  assert.deepEqual(describe(container.get(Shed).fast.select(Probe, Cheap).get()), [
    Probe,
    new Set([Fast, Cheap]),
    Shed,
    'fast',
  ]);
  assert.deepEqual(describe(container.get(Tool, Cheap)), [Tool, new Set([Cheap]), undefined, undefined]);
});

test.run();
