import assert from 'node:assert/strict';
import { test } from 'uvu';
import { assisted, Factory, Inject, Observes, ObservesAsync, ObservesFilter, PostConstruct, PreDestroy } from 'sinter';
import { collectGarbage, settle } from '../support/gate.js';
import { boot } from '../support/problems.js';

class Refresh {
  heardBy: string[] = [];
}

class Disconnected extends Refresh {
  @ObservesFilter('connection') connection: string;
  constructor(connection: string) {
    super();
    this.connection = connection;
  }
}

@Inject(assisted<string>())
class Window {
  @ObservesFilter('connection') connection = 'main';
  react: () => unknown = () => {};
  constructor(readonly title: string) {}
  @PostConstruct() show() {
    if (this.title === 'broken') throw new Error('cannot open');
  }
  @PreDestroy() hide() {}
  @Observes(Refresh, { reception: 'ifExists' }) refresh(event: Refresh) {
    event.heardBy.push(this.title);
    this.react();
  }
  @ObservesAsync(Refresh, { reception: 'ifExists' }) async reload(event: Refresh) {
    event.heardBy.push(this.title);
    await settle();
    this.react();
  }
}

class Desktop {
  @Inject(Factory.of(Window, assisted<string>())) windows!: Factory<Window, [string]>;
}

async function desktopWith(...titles: string[]) {
  const container = await boot(Window, Desktop);
  const { windows } = container.get(Desktop);
  return {
    container,
    windows,
    open: titles.map((title) => windows.create(title)),
    [Symbol.asyncDispose]: () => container.close(),
  };
}

for (const kind of ['sync', 'async'] as const) {
  const heardBy = async ({ container }: Awaited<ReturnType<typeof desktopWith>>, event = new Refresh()) => {
    if (kind === 'async') await container.emitter().fireAsync(event, { syncObservers: false });
    else assert.equal(container.emitter().fire(event), event.heardBy.length);
    return event.heardBy.join('');
  };

  test(`${kind}: every open window hears the event, oldest first`, async () => {
    await using desktop = await desktopWith('a', 'b', 'c');
    await using other = await desktopWith('x');
    assert.deepEqual([await heardBy(desktop), await heardBy(other)], ['abc', 'x']);
  });

  test(`${kind}: a filter narrows the event to one connection, by its value at that time`, async () => {
    await using desktop = await desktopWith('a', 'b', 'c');
    assert.equal(await heardBy(desktop, new Disconnected('backup')), '');
    desktop.open[1]!.connection = 'backup';
    assert.equal(await heardBy(desktop, new Disconnected('backup')), 'b');
    assert.equal(await heardBy(desktop, new Disconnected('main')), 'ac');
  });

  test(`${kind}: a window that closes itself or an earlier one makes no other miss the event`, async () => {
    await using desktop = await desktopWith('a', 'b', 'c', 'd');
    const [a, b] = desktop.open;
    b!.react = () => [a!, b!].map((window) => desktop.windows.destroy(window));
    assert.deepEqual([await heardBy(desktop), await heardBy(desktop)], ['abcd', 'cd']);
  });

  test(`${kind}: a window that is closed before its turn is not called`, async () => {
    await using desktop = await desktopWith('a', 'b', 'c');
    desktop.open[0]!.react = () => desktop.windows.destroy(desktop.open[1]!);
    assert.equal(await heardBy(desktop), 'ac');
  });

  test(`${kind}: a window that is opened during a delivery hears the next event`, async () => {
    await using desktop = await desktopWith('a', 'b');
    desktop.open[0]!.react = () => desktop.open.push(desktop.windows.create('n'));
    assert.deepEqual([await heardBy(desktop), await heardBy(desktop)], ['ab', 'abn']);
  });

  test(`${kind}: a window that failed to open hears nothing`, async () => {
    await using desktop = await desktopWith('a');
    assert.throws(() => desktop.windows.create('broken'), /cannot open/);
    assert.equal(await heardBy(desktop), 'a');
  });

  test(`${kind}: a dropped or destroyed window is not kept alive`, async () => {
    await using desktop = await desktopWith('a', 'b', 'c');
    assert.equal(await heardBy(desktop), 'abc');
    await desktop.windows.destroy(desktop.open[1]!);
    const gone = desktop.open.splice(1).map((window) => new WeakRef(window));
    await collectGarbage();
    assert.deepEqual(
      gone.map((window) => window.deref()),
      [undefined, undefined],
    );
    assert.equal(await heardBy(desktop), 'a');
  });
}

test('an injected dependent stops listening when its owner is destroyed', async () => {
  class StatusBar {
    @Observes(Refresh, { reception: 'ifExists' }) refresh() {}
  }
  class Frame {
    @Inject(StatusBar) statusBar!: StatusBar;
  }
  await using container = await boot(StatusBar, Frame);
  const frame = container.get(Frame);
  assert.equal(container.emitter().fire(new Refresh()), 1);
  await container.destroy(frame);
  assert.equal(container.emitter().fire(new Refresh()), 0);
});

test('an abort skips the windows that have not had their turn', async () => {
  await using desktop = await desktopWith('a', 'b');
  const [event, controller] = [new Refresh(), new AbortController()];
  desktop.open[0]!.react = () => controller.abort();
  await assert.rejects(
    desktop.container.emitter().fireAsync(event, { syncObservers: false, signal: controller.signal }),
  );
  await desktop.container.beanManager.idle();
  assert.deepEqual(event.heardBy, ['a']);
});

test.run();
