import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as sinter from 'sinter';
import { Config, config, ConfigProperty } from 'sinter/config';
import { DefaultBean, defaults } from 'sinter/defaults';
import { Logger, logging } from 'sinter/logging';
import { PluginRegistry, plugins } from 'sinter/plugins';
import * as spi from 'sinter/spi';
import { test } from 'uvu';

const { Alternative, Bootstrap, Container, Implements, Observes, ObservesAsync, PreDestroy, Priority, Singleton } =
  sinter;
const Plugin = sinter.token<object>('Plugin');
const Note = sinter.token<object>('Note');
const Urgent = sinter.qualifier('Urgent');
const Logged = sinter.interceptorBinding('Logged');
const log: string[] = [];
@Singleton()
class Store {
  @PreDestroy() stop() {
    log.push('store closed');
  }
}
class Lease {
  @PreDestroy() stop() {
    log.push('lease returned');
  }
}

// A temporary folder cannot resolve 'sinter', so the plugins there take what they need from a global.
globalThis.pluginKit = {
  ...sinter,
  ...spi,
  ConfigProperty,
  DefaultBean,
  Logger,
  Plugin,
  Note,
  Urgent,
  Logged,
  Store,
  Lease,
  log,
};
const prelude = `const { ${Object.keys(globalThis.pluginKit).join(', ')} } = globalThis.pluginKit;\n`;
const simple = (name, annotations = '') =>
  `export const ${name} = annotate(class ${name} {}, [Implements(Plugin), ${annotations}]);`;
const listener = (name) => `export const Listener = annotate(class Listener {
  sync() { log.push('${name} sync'); }
  async later() { log.push('${name} async'); }
  urgent() { log.push('${name} urgent'); }
}, [], { sync: [Observes(Note)], later: [ObservesAsync(Note)], urgent: [Observes(Note), Urgent()] });`;

const root = mkdtempSync(join(tmpdir(), 'sinter plugins é#'));
test.after(() => rmSync(root, { recursive: true }));
test.before.each(() => void log.splice(0));

function folder(files) {
  const directory = mkdtempSync(join(root, 'case'));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), name.endsWith('.mjs') ? prelude + text : text);
  }
  return directory;
}
const file = (name, text) => join(folder({ [`${name}.mjs`]: text }), `${name}.mjs`);
const host = (options?) => new Bootstrap().beanClasses(Store, Lease).extensions(plugins(options));
const classNames = (values) => [...values].map((value) => value.constructor.name);
const names = (registry) => registry.plugins.map(({ name }) => name);

test('files and packages in a folder become part of the host, sorted by name', async () => {
  const directory = folder({
    'b.mjs': simple('B'),
    'a/package.json': '\uFEFF{ "exports": { ".": { "require": "./no.cjs", "import": "./lib/a.mjs" } } }',
    'a/lib/a.mjs': simple('A'),
    'c/package.json': '{ "main": "start.mjs" }',
    'c/start.mjs': simple('C'),
    '@acme/d/index.js':
      'const k = globalThis.pluginKit; module.exports = { D: k.annotate(class D {}, [k.Implements(k.Plugin)]) };',
    '_helper.mjs': simple('Helper'),
    'b.test.mjs': simple('Test'),
    'README.md': 'text',
  });
  await using container = await host({ directory: pathToFileURL(directory) }).initialize();
  assert.deepEqual(classNames(container.select(Plugin)), ['D', 'A', 'B', 'C']);
  assert.deepEqual(names(container.get(PluginRegistry)), ['@acme/d', 'a', 'b', 'c']);
  await assert.rejects(container.get(PluginRegistry).unload('a'), /"a" was found at boot/);
});

test('a folder keeps the whole of its name, even one that ends like a file', async () => {
  const directory = folder({
    'chart.js/package.json': '{ "main": "start.mjs" }',
    'chart.js/start.mjs': simple('Folder'),
    'chart.mjs': simple('File'),
  });
  await using container = await host({ directory }).initialize();
  assert.deepEqual(names(container.get(PluginRegistry)), ['chart.js', 'chart']);
});

test('the extensions of a plugin act on the host', async () => {
  const directory = folder({
    'veto.mjs': `export default defineExtension('no-lease', (on) => on(ProcessAnnotatedType, (e) => e.veto(), { type: Lease }));`,
  });
  await using container = await host({ directory }).initialize();
  assert.ok(container.select(Lease).isUnsatisfied());
});

test('a plugin that fails to import, or exports nothing of use, goes to onError and is skipped', async () => {
  const errors = [];
  const directory = folder({
    'bad.mjs': 'throw new Error("boom")',
    'empty.mjs': '',
    'good.mjs': simple('Good'),
    'torn/package.json': '{',
  });
  await using container = await host({ directory })
    .onError((error) => errors.push(error.message))
    .initialize();
  assert.deepEqual(names(container.get(PluginRegistry)), ['good']);
  assert.match(errors.join('\n'), /"bad".*boom.*"empty".*no annotated class.*"torn".*package\.json/s);
});

test('a wiring fault fails the boot and names the plugin; so do a missing folder and a name used twice', async () => {
  const directory = folder({ 'needy.mjs': simple('Wanting', 'Inject(Note)') });
  await assert.rejects(host({ directory }).initialize(), /UNSATISFIED.*needy/s);
  await assert.rejects(host({ directory: join(root, 'absent') }).initialize(), /plugin folder.*absent/s);
  const twice = folder({ 'a.mjs': simple('A'), 'a/package.json': '{ "main": "a.mjs" }', 'a/a.mjs': simple('A') });
  await assert.rejects(host({ directory: twice }).initialize(), /both named "a"/);
});

test('a loaded plugin injects host beans, and unloading destroys only what is its own', async () => {
  await using container = await host()
    .extensions(logging({ create: (name) => ({ name }) }))
    .initialize();
  const registry = container.get(PluginRegistry);
  const loaded = await registry.load(
    file(
      'live',
      `export { Store }; export const Live = annotate(class Live {
    constructor(store, lease, logger) { Object.assign(this, { store, logger }); }
    stop() { log.push('live stopped'); }
  }, [Singleton(), Implements(Plugin), Inject(Store, Lease, Logger)], { stop: [PreDestroy()] });`,
    ),
  );
  const [live] = registry.all(Plugin);
  assert.equal(live.store, container.get(Store));
  assert.equal(live.logger.name, 'Live');
  assert.equal(registry.all(Store).length, 1);
  assert.equal(Container.current(), container);
  await registry.unload('live');
  assert.deepEqual(log, ['live stopped', 'lease returned']);
  assert.deepEqual([registry.all(Plugin), registry.plugins, loaded.container.running], [[], [], false]);
});

test('a loaded plugin gets the alternative and the asynchronous beans that the host would', async () => {
  @Implements(Note)
  class Plain {}
  @Alternative()
  @Priority(5)
  @Implements(Note)
  class Ranked {}
  @Alternative()
  @Priority(1)
  @Implements(Note)
  class Listed {}
  await using container = await host()
    .beanClasses(Plain, Ranked)
    .alternatives(Listed)
    .factory(Date, [], async () => new Date(7))
    .initialize();
  const loaded = await container.get(PluginRegistry).load(file('user', simple('User')));
  assert.ok(loaded.container.get(Note) instanceof Listed);
  assert.deepEqual(await loaded.container.getAsync(Date), new Date(7));
});

test('an event reaches each observer once, wherever it is fired, until the plugin is unloaded', async () => {
  class Listener {
    @Observes(Note) sync(_note: object) {
      log.push('host sync');
    }
    @ObservesAsync(Note) async later(_note: object) {
      log.push('host async');
    }
  }
  await using container = await host().beanClasses(Listener).initialize();
  const registry = container.get(PluginRegistry);
  const a = await registry.load(file('a', listener('a')));
  await registry.load(file('b', listener('b')));
  for (const source of [container, a.container]) {
    await source.emitter(Note).fireAsync({});
    assert.deepEqual(log.splice(0).sort(), ['a async', 'a sync', 'b async', 'b sync', 'host async', 'host sync']);
  }
  await registry.unload('b');
  for (const source of [container, a.container]) {
    assert.equal(source.emitter(Note, Urgent).fire({}), 3);
    assert.deepEqual(log.splice(0).sort(), ['a sync', 'a urgent', 'host sync']);
  }
});

test('the failure of a bridged observer reaches the caller, and stops no other async observer', async () => {
  await using container = await host().initialize();
  const registry = container.get(PluginRegistry);
  await registry.load(
    file(
      'bad',
      `export const Bad = annotate(class { async on() { throw new Error('boom'); } }, [], { on: [ObservesAsync(Note)] });`,
    ),
  );
  await registry.load(file('good', listener('good')));
  await assert.rejects(container.emitter(Note).fireAsync({}), (error) => error.errors[0].message === 'boom');
  assert.ok(log.includes('good async'));
});

test('Startup, Shutdown and scope events stay in their container, and plugins close before the host', async () => {
  class Watcher {
    @Observes(Object) seen(event: object) {
      log.push(`host ${event.constructor.name}`);
    }
  }
  const container = await host().beanClasses(Watcher).initialize();
  log.splice(0);
  await container.get(PluginRegistry).load(
    file(
      'all',
      `export const All = annotate(class {
    seen(event) { log.push(event.constructor.name); }
  }, [Inject(Store)], { seen: [Observes([Startup, Shutdown])] });`,
    ),
  );
  assert.deepEqual(log.splice(0), ['Startup']);
  await container.close();
  assert.deepEqual(log.filter((line) => !line.includes('Scope')).sort(), ['Shutdown', 'host Shutdown', 'store closed']);
  assert.ok(log.indexOf('Shutdown') < log.indexOf('store closed'));
});

test('a failed load names the plugin and harms nobody', async () => {
  await using container = await host().initialize();
  const registry = container.get(PluginRegistry);
  await registry.load(file('good', simple('Good')));
  await assert.rejects(registry.load(file('bad', 'throw new Error("boom")')), /"bad".*boom/s);
  await assert.rejects(
    registry.load(file('bad', listener('bad') + simple('Bad', 'Inject(Date)'))),
    /"bad".*UNSATISFIED/s,
  );
  await assert.rejects(registry.load(join(root, 'absent.mjs')), /"absent"/);
  await assert.rejects(registry.load(undefined), TypeError);
  await assert.rejects(registry.unload('bad'), /no plugin.*"bad".*good/is);
  container.emitter(Note).fire({});
  assert.deepEqual([log, classNames(registry.all(Plugin))], [[], ['Good']]);
});

test('a name is loaded once at a time, and a changed file is read again', async () => {
  await using container = await host().initialize();
  const registry = container.get(PluginRegistry);
  const path = file('one', simple('Old'));
  const [first, second] = await Promise.allSettled([registry.load(path), registry.load(path)]);
  assert.equal(first.status, 'fulfilled');
  assert.match(second.reason.message, /already/);
  await registry.unload('one');
  writeFileSync(path, prelude + simple('New'));
  utimesSync(path, 1, 1);
  await registry.load(path);
  assert.deepEqual(classNames(registry.all(Plugin)), ['New']);
});

test('a plugin behind a link runs the version that the link points at when it is loaded', async () => {
  await using container = await host().initialize();
  const registry = container.get(PluginRegistry);
  const versions = ['Old', 'New'].flatMap((name) => [
    [`${name}/file.mjs`, simple(name)],
    [`${name}/package.json`, '{ "main": "file.mjs" }'],
    [`${name}/exported/package.json`, '{ "exports": "./file.mjs" }'],
    [`${name}/exported/file.mjs`, simple(name)],
  ]);
  const directory = folder({ ...Object.fromEntries(versions), 'inner/package.json': '{ "main": "lib/file.mjs" }' });
  const layouts = [
    { link: 'linked.mjs', to: 'file.mjs', load: 'linked.mjs' },
    { link: 'package', to: '', load: 'package' },
    { link: 'exported', to: 'exported', load: 'exported' },
    { link: 'current', to: '', load: 'current/file.mjs' },
    { link: 'inner/lib', to: '', load: 'inner' },
  ];
  for (const { link, to, load } of layouts) {
    for (const version of ['Old', 'New', 'Old']) {
      rmSync(join(directory, link), { force: true });
      symlinkSync(join(directory, version, to), join(directory, link));
      const { name } = await registry.load(join(directory, load));
      assert.deepEqual(classNames(registry.all(Plugin)), [version], load);
      await registry.unload(name);
    }
  }
});

test("the host's interceptors and decorators leave a loaded plugin alone, and its failure to close goes to onError", async () => {
  @sinter.Interceptor()
  @Logged()
  @Priority(1)
  class Logging {
    @sinter.AroundInvoke() around() {
      return 'intercepted';
    }
  }
  @sinter.Decorator()
  @Priority(1)
  @sinter.Inject(sinter.dep(Plugin, sinter.Delegate()))
  class Wrapper {
    run() {
      return 'decorated';
    }
  }
  const errors = [];
  const container = await host()
    .beanClasses(Logging, Wrapper)
    .onError((error) => errors.push(error))
    .initialize();
  const registry = container.get(PluginRegistry);
  await registry.load(
    file(
      'own',
      `export const Own = annotate(class { run() { return 'own'; } stop() { throw new Error('stuck'); } },
    [Singleton(), Logged(), Implements(Plugin)], { stop: [PreDestroy()] });`,
    ),
  );
  assert.equal(registry.all(Plugin)[0].run(), 'own');
  await container.close();
  assert.deepEqual([errors.map((error) => error.errors[0].message), registry.plugins], [['stuck'], []]);
});

test('a request of the host is open in its plugins, also those of a host that booted synchronously', async () => {
  await using container = host().initializeSync();
  const registry = container.get(PluginRegistry);
  await registry.load(file('visit', simple('Visit', 'RequestScoped()')));
  const [visit] = registry.all(Plugin);
  assert.equal(await container.runInRequest(() => Object.assign(visit, { user: 'ada' }).user), 'ada');
  assert.equal(await container.runInRequest(() => visit.user), undefined);
});

test('closing the host waits for a load under way, and refuses later ones', async () => {
  const container = await host().initialize();
  const registry = container.get(PluginRegistry);
  const loading = registry.load(file('slow', simple('Slow')));
  await container.close();
  assert.equal((await loading).container.running, false);
  await assert.rejects(registry.load(file('late', simple('Late'))), sinter.IllegalStateError);
});

test('configure prepares the container of each loaded plugin, and all() sorts by priority', async () => {
  await using container = await host({ configure: (bootstrap) => bootstrap.extensions(defaults()) }).initialize();
  const registry = container.get(PluginRegistry);
  await registry.load(file('low', simple('Low', 'DefaultBean()')));
  await registry.load(file('high', simple('High', 'Priority(5)')));
  assert.deepEqual(classNames(registry.all(Plugin)), ['High', 'Low']);
});

test('unloading waits for an observer that is running, and a delivery under way skips what was unloaded', async () => {
  const errors = [];
  await using container = await host()
    .onError((error) => errors.push(error))
    .initialize();
  const registry = container.get(PluginRegistry);
  await registry.load(
    file(
      'busy',
      `export const Busy = annotate(class {
    async on(note) { note.started(); await note.release; log.push('finished'); }
    stop() { log.push('stopped'); }
  }, [Singleton()], { on: [ObservesAsync(Note), Priority(1)], stop: [PreDestroy()] });`,
    ),
  );
  await registry.load(file('next', listener('next')));
  let release;
  let delivery: Promise<object> | undefined;
  await new Promise((started) => {
    const note = { started, release: new Promise((resolve) => (release = resolve)) };
    delivery = container.emitter(Note).fireAsync(note, { syncObservers: false });
  });
  const unloading = registry.unload('busy');
  await registry.unload('next');
  release();
  await delivery;
  await unloading;
  assert.deepEqual([log, errors], [['finished', 'stopped'], []]);
});

test('a plugin is heard as it starts and stops, and closing its container unloads it', async () => {
  class Listener {
    @Observes(String) heard(text: string) {
      log.push(text);
    }
  }
  await using container = await host().beanClasses(Listener).initialize();
  const registry = container.get(PluginRegistry);
  const path = file(
    'polite',
    `export const Polite = annotate(class {
    greet(event, words) { words.fire(event instanceof Startup ? 'hello' : 'goodbye'); }
  }, [], { greet: [Observes([Startup, Shutdown], { inject: [Emitter.of(String)] })] });`,
  );
  await (await registry.load(path)).container.close();
  assert.deepEqual(registry.plugins, []);
  await registry.load(path);
  await registry.unload('polite');
  assert.deepEqual(log, ['hello', 'goodbye', 'hello', 'goodbye']);
});

test('a bean can load a plugin during Startup, and a boot that then fails closes it', async () => {
  const path = file('early', simple('Early'));
  let loaded;
  class Starter {
    @Observes(sinter.Startup, { inject: [PluginRegistry] })
    async start(_event: sinter.Startup, registry: PluginRegistry) {
      loaded = await registry.load(path);
      throw new Error('boom');
    }
  }
  await assert.rejects(host().beanClasses(Starter).initialize(), /boom/);
  assert.equal(loaded.container.running, false);
});

test('an extension that the host and a plugin both have supplies the plugin from its own container', async () => {
  const configure = (bootstrap) => bootstrap.extensions(config({ env: { PORT: '81' } }));
  await using container = await host({ configure })
    .extensions(config({ env: { PORT: '80' } }))
    .initialize();
  const registry = container.get(PluginRegistry);
  const loaded = await registry.load(
    file(
      'server',
      `export const Server = annotate(class {}, [Implements(Plugin)], {
    port: [Inject(Number), ConfigProperty({ name: 'port' })],
  });`,
    ),
  );
  assert.equal(registry.all(Plugin)[0].port, 81);
  assert.deepEqual([container.get(Config).get('port'), loaded.container.get(Config).get('port')], ['80', '81']);
  assert.deepEqual([registry.all(Number), registry.all(Number, sinter.Any())], [[], []]);
});

test('an annotation that an extension made a qualifier of the host is one for its plugins too', async () => {
  const Spare = sinter.annotation('Spare');
  @Spare()
  class Battery {}
  await using container = await host()
    .beanClasses(Battery)
    .observe(spi.BeforeBeanDiscovery, (event) => event.addQualifier(Spare))
    .initialize();
  const loaded = await container.get(PluginRegistry).load(file('torch', simple('Torch')));
  assert.ok(loaded.container.get(Battery, Spare) instanceof Battery);
});

test('bad options are refused', () => {
  assert.throws(() => plugins('./plugins'), /takes options as \{/);
  assert.throws(() => plugins(pathToFileURL(root)), /takes options as \{/);
  assert.throws(() => plugins({ folder: './plugins' }), /no option "folder"/);
  assert.throws(() => plugins({ directory: '' }), /must be a path/);
  assert.throws(() => plugins({ configure: [] }), /must be a function/);
});

test.run();
