import assert from 'node:assert/strict';
import {
  Alternative,
  Any,
  ApplicationScoped,
  Bootstrap,
  Default,
  Eager,
  Factory,
  Implements,
  Inject,
  Named,
  Observes,
  PostConstruct,
  PreDestroy,
  Produces,
  RequestScoped,
  Singleton,
  Specializes,
  Startup,
  Typed,
  Vetoed,
  all,
  assisted,
  dep,
  qualifier,
  token,
} from 'sinter';
import { DefaultBean, defaults } from 'sinter/defaults';
import {
  AfterBeanDiscovery,
  ProcessAnnotatedType,
  ProcessBean,
  ProcessBeanAttributes,
  ProcessInjectionPoint,
} from 'sinter/spi';
import { test } from 'uvu';
import { beans, onlyProblem, problemsOf } from '../support/problems.js';

let log: string[] = [];
test.before.each(() => void (log = []));

const Store = token.for<any>(Symbol.for('store'));
const Cache = token<any>('Cache');
const Folder = token<string>('Folder');
const Fast = qualifier('Fast');

class DiskStore {
  @PreDestroy() close() {
    log.push('disk closed');
  }
}
class MemoryStore {}
class CloudStore {}

@Inject(all(Store))
class Stores {
  constructor(readonly list: any[]) {}
}

const storage = (b: Bootstrap) => b.provide(Store, DiskStore, { scope: Singleton }).alias(Cache, Store);
const classesOf = (list: object[]) => list.map(({ constructor }) => constructor);

test('WIRE-01 provide() makes a bean of one type from a class without annotations', async () => {
  class FileStore {
    constructor(readonly folder: string) {}
  }
  await using container = new Bootstrap()
    .value(Folder, '/data')
    .provide(Store, FileStore, { scope: Singleton, qualifiers: [Fast], inject: [Folder] })
    .initializeSync();
  assert.equal(container.get(Store, Fast).folder, '/data');
  assert.equal(container.get(Store, Fast), container.get(Store, Fast));
  assert.throws(() => container.get(Store), /takes away @Default/);
  assert.throws(() => container.get(FileStore, Fast), /FileStore would have the type, but is provided as store only/);
});

test('WIRE-01 a provided class and its provided subclass leave the base unambiguous', async () => {
  class Base {}
  class Derived extends Base {}
  await using container = new Bootstrap().provide(Base, Base).provide(Derived, Derived).initializeSync();
  assert.deepEqual(classesOf([container.get(Base), container.get(Derived)]), [Base, Derived]);
});

test('WIRE-02 a class under several types is several beans, but has its producers and static observers once', async () => {
  @Singleton()
  class Both {
    @Produces(Folder) folder = '/data';
    @Observes(Startup) static started() {
      log.push('started');
    }
  }
  await using container = new Bootstrap().provide(Store, Both).provide(Cache, Both).initializeSync();
  assert.notEqual(container.get(Store), container.get(Cache));
  assert.deepEqual([container.get(Folder), log], ['/data', ['started']]);
});

test('WIRE-01 the options override the annotations of the class, which count otherwise and stay as written', async () => {
  @Vetoed()
  @Alternative()
  @Singleton()
  @Fast()
  @Inject(Folder)
  class Annotated {
    constructor(readonly folder?: string) {}
  }
  await using container = new Bootstrap()
    .value(Folder, '/data')
    .provide(Cache, Annotated, { scope: RequestScoped, qualifiers: [], inject: [] })
    .provide(Store, Annotated)
    .initializeSync();
  assert.equal(container.get(Store, Fast).folder, '/data');
  assert.equal(container.get(Store, Fast), container.get(Store, Fast));
  assert.throws(() => container.get(Cache).folder, /RequestScoped/);
  assert.equal(await container.runInRequest(() => container.get(Cache).folder), undefined);
});

test('mistakes in a provided class are problems at boot', async () => {
  class FileStore {
    constructor(readonly folder: string) {}
  }
  await onlyProblem(new Bootstrap().provide(Store, FileStore), /nothing describes/, /the option "inject"/);
  await onlyProblem(
    new Bootstrap().provide(Store, FileStore, { inject: [Folder] }),
    /UNSATISFIED.*Folder/,
    /FileStore/,
  );
  await onlyProblem(new Bootstrap().provide(Store, MemoryStore, { scope: Fast }), /@Fast where it does not belong/);
});

test('bad arguments are refused at once', () => {
  const b: any = new Bootstrap();
  assert.throws(() => b.provide(Store), /provide\(\) needs a class, but got undefined/);
  assert.throws(() => b.replace('store', DiskStore), /replace\(\) needs a class or a token/);
  assert.throws(() => b.provide(Store, DiskStore, { scoped: Singleton }), /no option "scoped"/);
  assert.throws(() => b.provide(Store, DiskStore, { inject: Folder }), /"inject" must be an array/);
  assert.throws(() => b.alias(Cache, undefined), /target of alias\(\) needs a class or a token/);
  assert.throws(() => b.alias(Cache, all(Store)), /target of alias\(\) is a type/);
  assert.throws(() => b.use(DiskStore), /use\(\) needs a function of the Bootstrap, but got DiskStore/);
  assert.throws(() => b.use(async function lazy() {}), /"lazy" returned a promise/);
  assert.throws(
    () =>
      b.use(function make() {
        return storage;
      }),
    /call it: use\(make\(\)\)/,
  );
});

test('WIRE-01 extensions see and change a provided class like any other', async () => {
  @Inject(Folder)
  class FileStore {}
  const app = new Bootstrap().value(Folder, '').provide(Store, FileStore);
  app.observe(ProcessAnnotatedType, (event) => event.configureAnnotatedType().add(Singleton()), { type: FileStore });
  app.observe(ProcessInjectionPoint, ({ injectionPoint }) => log.push(String(injectionPoint)));
  app.observe(ProcessBeanAttributes, (event) => event.configureBeanAttributes().addType(Cache), { type: Store });
  app.observe(ProcessBean, ({ bean }) => log.push(`${bean.kind} ${String(bean)}`), { type: Store });
  await using container = app.initializeSync();
  assert.equal(container.get(Cache), container.get(Store));
  assert.deepEqual(log, ['FileStore, constructor parameter 1', 'class FileStore']);
});

for (const scope of [Singleton, ApplicationScoped, RequestScoped]) {
  test(`WIRE-03 an alias of a @${scope.name} bean gives the same instance, which is destroyed once`, async () => {
    const container = new Bootstrap().alias(Cache, Store).provide(Store, DiskStore, { scope }).initializeSync();
    await container.runInRequest(() => {
      container.get(Cache).touched = true;
      assert.equal(container.get(Store).touched, true);
      assert.equal(container.get(Cache), container.get(Store));
    });
    await container.close();
    assert.deepEqual(log, ['disk closed']);
  });
}

test('WIRE-03 through an alias, a dependent instance is destroyed once and a singleton is left alone', async () => {
  const container = new Bootstrap().provide(Store, DiskStore).alias(Cache, Store).initializeSync();
  await container.destroy(container.get(Cache));
  assert.deepEqual(log, ['disk closed']);
  await container.close();
  await using shared = new Bootstrap().use(storage).initializeSync();
  await shared.destroy(shared.get(Cache));
  assert.deepEqual(log, ['disk closed']);
});

test('the qualifiers are those of the alias, and dep() picks its target', async () => {
  await using container = new Bootstrap()
    .provide(Store, MemoryStore, { qualifiers: [Fast] })
    .provide(Store, CloudStore)
    .alias(Cache, dep(Store, Fast))
    .alias(Cache, Store, Fast)
    .initializeSync();
  assert.deepEqual(classesOf([container.get(Cache), container.get(Cache, Fast)]), [MemoryStore, CloudStore]);
});

test('an alias of an async bean waits for it', async () => {
  await using container = await new Bootstrap()
    .factory(Store, [], async () => 'ready')
    .alias(Cache, Store)
    .initialize();
  assert.equal(await container.getAsync(Cache), 'ready');
});

test('WIRE-03 an alias of nothing and a circle of aliases are problems', async () => {
  await onlyProblem(new Bootstrap().alias(Cache, Store), /UNSATISFIED.*store/, /needed by +alias Cache/);
  await onlyProblem(new Bootstrap().alias(Cache, Store).alias(Store, Cache), /CYCLE/, /alias Cache/);
});

test('WIRE-04 a replacement takes over the scope and the aliases, whenever it is called for, and the last one wins', async () => {
  await using container = new Bootstrap()
    .replaceValue(Store, 1)
    .replace(Store, CloudStore)
    .replace(Store, MemoryStore)
    .use(storage)
    .initializeSync();
  assert.ok(container.get(Store) instanceof MemoryStore);
  assert.equal(container.get(Cache), container.get(Store));
  assert.match(container.explain(Store), /DiskStore has the type, but is replaced by MemoryStore/);
});

test('WIRE-04 it takes the place of classes, producers, values, factories and synthetic beans, in all() too', async () => {
  @Implements(Store)
  @Singleton()
  @Eager()
  @Inject(Folder)
  class Unsound {
    @Observes(Startup) started() {
      log.push('started');
    }
  }
  class Maker {
    @Produces(Store) @Fast() made = 1;
  }
  const app = beans(Unsound, Maker, Stores)
    .value(Store, 2)
    .factory(Store, [Folder], () => 3)
    .replaceValue(Store, 'stub');
  app.observe(AfterBeanDiscovery, (event) => {
    for (let n = 0; n < 20; n++)
      event
        .addBean()
        .addType(Store)
        .qualifiers(Named(`s${n}`))
        .produceWith(() => n);
  });
  app.observe(AfterBeanDiscovery, (_, manager) => manager.getBeans(Store, Named('s7')), { priority: 3000 });
  await using container = app.initializeSync();
  assert.deepEqual(container.get(Stores).list, ['stub']);
  assert.deepEqual([container.get(Store, Fast), container.get(Store, Named('s7')), log], ['stub', 'stub', []]);
});

test('WIRE-05 qualifiers narrow a replacement, and the later call has the beans that both cover', async () => {
  const app = beans(Stores)
    .provide(Store, DiskStore)
    .provide(Store, DiskStore, { qualifiers: [Fast] });
  const listed = async (bootstrap: Bootstrap) => {
    await using container = bootstrap.initializeSync();
    return classesOf(container.get(Stores).list);
  };
  const fast = { qualifiers: [Fast] };
  assert.deepEqual(await listed(app.copy().replace(Store, MemoryStore, fast)), [DiskStore, MemoryStore]);
  assert.deepEqual(await listed(app.copy().replace(Store, CloudStore).replace(Store, MemoryStore, fast)), [
    CloudStore,
    MemoryStore,
  ]);
  assert.deepEqual(await listed(app.copy().replace(Store, MemoryStore, fast).replace(Store, CloudStore)), [CloudStore]);
  assert.deepEqual(await listed(app.copy().replace(Store, CloudStore, { qualifiers: [Default] })), [
    DiskStore,
    CloudStore,
  ]);
});

test('WIRE-04 a replacement keeps the other types that fit it, and the rest say where they went', async () => {
  @Implements(Store, Cache)
  class Real {}
  class Subclass extends Real {}
  await using container = beans(Real).replace(Store, Subclass).initializeSync();
  assert.deepEqual(classesOf([container.get(Cache), container.get(Real)]), [Subclass, Subclass]);
  await using other = beans(Real).replace(Store, MemoryStore).initializeSync();
  assert.throws(() => other.get(Cache), /Real has the type, but is replaced by MemoryStore/);
});

test('replacing an alias leaves its target alone', async () => {
  await using container = new Bootstrap().use(storage).replace(Cache, MemoryStore).initializeSync();
  assert.deepEqual(classesOf([container.get(Store), container.get(Cache)]), [DiskStore, MemoryStore]);
  assert.equal(container.get(Cache), container.get(Cache));
});

test('extensions hear of the replacement only, and it can replace a default bean', async () => {
  @DefaultBean()
  @Implements(Store)
  class Fallback {}
  const app = beans(Fallback).extensions(defaults()).replace(Store, MemoryStore);
  await using container = app.observe(ProcessBean, ({ bean }) => log.push(String(bean))).initializeSync();
  assert.ok(container.get(Store) instanceof MemoryStore);
  assert.deepEqual(log, ['MemoryStore']);
});

test('CHILD-08 a child replaces the beans of its parent for itself alone', async () => {
  await using parent = new Bootstrap().use(storage).initializeSync();
  await using child = beans(Stores).parent(parent).replace(Store, MemoryStore).initializeSync();
  assert.deepEqual(classesOf(child.get(Stores).list), [MemoryStore]);
  assert.equal(child.get(Store), child.get(Store));
  assert.deepEqual(classesOf([...parent.select(Store, Any)]), [DiskStore]);
});

test('WIRE-05 replacing nothing is a problem that says so', async () => {
  const stubs = (b: Bootstrap) => b.replace(Store, MemoryStore);
  await onlyProblem(
    beans(Stores).use(stubs),
    /replace\(\) has nothing to replace.*store/,
    /module "stubs"/,
    /provide\(\)/,
  );
  await onlyProblem(
    new Bootstrap().use(storage).replaceValue(Store, 1, Fast),
    /replaceValue\(\) has nothing to replace/,
    /lacks @Fast/,
  );
});

test('WIRE-06 a module applies once, also through other modules, itself and copies', async () => {
  const app = (b: Bootstrap): Bootstrap => b.use(storage, app).beanClasses(Stores);
  const empty = new Bootstrap();
  await using container = empty.copy().use(storage, app).copy().use(storage).initializeSync();
  assert.equal(container.get(Stores).list.length, 1);
  await using other = empty.use(storage).initializeSync();
  assert.ok(other.get(Cache) instanceof DiskStore);
});

test('WIRE-06 problems and explain name the module that a bean came from', async () => {
  @Inject(Store, Folder)
  class Archive {}
  const archive = (b: Bootstrap) => b.use(storage).beanClasses(Archive).value(Store, 1);
  const report = (await problemsOf(new Bootstrap().use(archive))).map(({ message }) => message).join('\n');
  assert.match(report, /DiskStore \(class, @Singleton, from module "storage"/);
  assert.match(report, /store \(value, @Singleton, from module "archive"/);
  assert.match(report, /Archive, constructor parameter 2.*from module "archive"/);
  await using container = new Bootstrap().use(storage).value(Folder, '').initializeSync();
  assert.match(container.explain(Store), /module "storage"/);
  assert.doesNotMatch(container.explain(Folder), /module/);
});

test('INJ-10 an assisted factory fills parameters and then fields, base class first, before @PostConstruct', async () => {
  class View {
    @Inject(assisted<string>()) title!: string;
  }
  @Inject(assisted<number>())
  class Editor extends View {
    @Inject(Folder) folder!: string;
    @Inject(assisted<string>()) file!: string;
    constructor(readonly id: number) {
      super();
    }
    @PostConstruct() open() {
      log.push(`${this.id} ${this.title} ${this.folder}/${this.file}`);
    }
  }
  class Desk {
    @Inject(Factory.of(Editor, assisted<number>(), assisted<string>(), assisted<string>())) editors!: Factory<
      Editor,
      [number, string, string]
    >;
  }
  await using container = beans(Editor, Desk).value(Folder, '/data').initializeSync();
  container.get(Desk).editors.create(1, 'Notes', 'a.txt');
  await container.get(Desk).editors.createAsync(2, 'Plan', 'b.txt');
  assert.deepEqual(log, ['1 Notes /data/a.txt', '2 Plan /data/b.txt']);
  await onlyProblem(new Bootstrap().provide(View, View, { scope: Singleton }), /View\.title is assisted/);
});

test('WIRE-04 replacing a specializer does not bring back the beans that it specializes', async () => {
  class Basic {}
  @Specializes()
  class Better extends Basic {}
  @Specializes()
  class Best extends Better {}
  class Stub extends Best {}

  for (const type of [Basic, Better, Best]) {
    await using container = beans(Basic, Better, Best).replace(type, Stub).initializeSync();
    for (const asked of [Basic, Better, Best]) assert.equal(container.get(asked).constructor, Stub);
  }
});

test('a default bean gives way for the type that provide() or Typed leaves it', async () => {
  @DefaultBean()
  class Provided extends DiskStore {}
  @DefaultBean()
  @Typed(DiskStore)
  class Narrowed extends DiskStore {}

  for (const bootstrap of [new Bootstrap().provide(DiskStore, Provided), beans(Narrowed)]) {
    await using alone = bootstrap.extensions(defaults()).initializeSync();
    await using displaced = bootstrap.beanClasses(DiskStore).initializeSync();
    assert.notEqual(alone.get(DiskStore).constructor, DiskStore);
    assert.equal(displaced.get(DiskStore).constructor, DiskStore);
  }
});

test('a module whose result would be lost is refused, and so is a bare key', () => {
  const elsewhere = () => new Bootstrap().provide(Store, DiskStore);
  assert.throws(() => new Bootstrap().use(elsewhere), /"elsewhere" returned another Bootstrap/);
  assert.throws(
    () => new Bootstrap().use(defaults),
    /returned an extension\. Add that with extensions\(defaults\(\)\)/,
  );
  assert.throws(() => new Bootstrap().provide(Symbol.for('store') as never, DiskStore), /token\.for\(key\)/);
});

test.run();
