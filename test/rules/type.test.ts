import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  Any,
  Bootstrap,
  Implements,
  Inject,
  Named,
  Observes,
  PostConstruct,
  Produces,
  Singleton,
  Typed,
  UnsatisfiedResolutionError,
  Vetoed,
  annotation,
  token,
} from 'sinter';
import { BeforeBeanDiscovery } from 'sinter/spi';
import { beans, boot, onlyProblem } from '../support/problems.js';

const Living = token<object>('Living');
const Pet = token<object>('Pet', { extends: [Living] });
const Guard = token<object>('Guard');

@Implements(Pet)
abstract class Animal {}
class Dog extends Animal {}
@Implements(Guard)
class Mastiff extends Dog {}

/** The types that the one bean of this name answers to. */
function typesOf(container, name) {
  const [bean] = container.beanManager.getBeansByName(name);
  return new Set(bean.types);
}

test('TYPE-01 a class bean answers to its class, ancestors, their tokens and Object', async () => {
  @Named('rex')
  class Rex extends Mastiff {}
  await using container = await boot(Rex);
  const closure = [Rex, Mastiff, Dog, Animal, Guard, Pet, Living, Object];
  assert.deepEqual(typesOf(container, 'rex'), new Set(closure));
  for (const type of closure) assert.ok(container.get(type, Named('rex')) instanceof Rex);
});

test('TYPE-01 types compare by identity, never by name', async () => {
  await using container = await boot(Mastiff);
  assert.throws(() => container.get(token('Guard')), UnsatisfiedResolutionError);
  assert.throws(() => container.get(class Dog {}), UnsatisfiedResolutionError);
});

test('TYPE-01 a producer has the closure of its declared type, not of its value', async () => {
  class Kennel {
    @Produces(Dog) @Named() dog() {
      return new Mastiff();
    }
    @Produces(Pet) @Named() pet() {
      return new Mastiff();
    }
  }
  await using container = await boot(Kennel);
  assert.deepEqual(typesOf(container, 'dog'), new Set([Dog, Animal, Pet, Living, Object]));
  assert.deepEqual(typesOf(container, 'pet'), new Set([Pet, Living, Object]));
  assert.ok(container.get(Animal) instanceof Mastiff);
  assert.throws(() => container.get(Mastiff), UnsatisfiedResolutionError);
});

test('TYPE-02 @Typed keeps the listed types and Object, without their supertypes', async () => {
  @Typed(Dog, Pet)
  @Named('rex')
  class Rex extends Mastiff {}
  await using container = await boot(Rex);
  assert.deepEqual(typesOf(container, 'rex'), new Set([Dog, Pet, Object]));
  assert.ok(container.get(Dog) instanceof Rex);
  assert.throws(() => container.get(Rex), UnsatisfiedResolutionError);
});

test('TYPE-02 an empty @Typed leaves Object alone, and a producer can be restricted too', async () => {
  @Typed()
  @Named()
  class Stray extends Dog {
    @Produces(Mastiff) @Typed(Guard) @Named() guard() {
      return new Mastiff();
    }
  }
  await using container = await boot(Stray);
  assert.deepEqual(typesOf(container, 'stray'), new Set([Object]));
  assert.deepEqual(typesOf(container, 'guard'), new Set([Guard, Object]));
});

test('TYPE-03 @Typed outside the closure of a class is a problem', async () => {
  @Typed(Guard)
  class Poodle extends Dog {}
  await onlyProblem(beans(Poodle), /Poodle/, /Guard/, /Typed/);
});

test('TYPE-03 @Typed outside the closure of a producer is a problem', async () => {
  class Kennel {
    @Produces(Dog) @Typed(Mastiff) breed() {
      return new Mastiff();
    }
  }
  await onlyProblem(beans(Kennel), /Kennel\.breed/, /Mastiff/, /Typed/);
});

test('TYPE-04 a @Vetoed class is no bean, and neither are its producers', async () => {
  @Vetoed()
  @Singleton()
  class Kennel {
    @Produces(Dog) breed() {
      return new Dog();
    }
  }
  await using container = await boot(Kennel);
  assert.ok(container.select(Kennel, Any).isUnsatisfied());
  assert.ok(container.select(Dog, Any).isUnsatisfied());
});

test('TYPE-04 an extension class that is also discovered is no second bean', async () => {
  let constructed = 0;
  class Audit {
    constructor() {
      constructed++;
    }
    @Observes(BeforeBeanDiscovery) start() {}
  }
  await using container = await new Bootstrap().modules({ Audit, Mastiff }).extensions(Audit).initialize();
  assert.equal(container.get(Audit), container.get(Audit));
  assert.equal(constructed, 1);
});

test('TYPE-04 undescribed constructor parameters are a problem in a listed class', async () => {
  class Leash {
    constructor(readonly length: number) {}
  }
  await onlyProblem(beans(Leash), /Leash/, /Inject/);
});

test('TYPE-04 undescribed constructor parameters are a problem in a discovered class with a scope', async () => {
  @Singleton()
  class Collar {
    constructor(readonly size: number) {}
  }
  await onlyProblem(new Bootstrap().modules({ Collar }), /Collar/, /Inject/);
});

test('TYPE-04 any other class with undescribed parameters is left out, and a producer can supply it', async () => {
  @(annotation('Entity')())
  class Tag {
    constructor(readonly text: string) {}
  }
  class Engraver {
    @Produces(Tag) engrave() {
      return new Tag('Rex');
    }
  }
  await using container = await new Bootstrap().modules({ Tag, Engraver }).initialize();
  assert.equal(container.get(Tag).text, 'Rex');
});

test('TYPE-05 modules() finds classes annotated on themselves or a member, each once', async () => {
  class Bowl {
    @PostConstruct() fill() {}
  }
  class Bone {
    @Produces(String) static flavour = 'beef';
  }
  class Plain {}
  const namespace = { Mastiff, Bowl, Bone, Plain, Pet, Named, answer: 42, nothing: null, helper: () => {} };
  await using container = await new Bootstrap().modules(namespace, { default: Bowl, Alias: Bowl }).initialize();
  assert.ok(container.get(Mastiff) instanceof Mastiff);
  assert.equal([...container.select(Bowl)].length, 1);
  assert.equal(container.get(String), 'beef');
  assert.ok(container.select(Plain).isUnsatisfied());
});

test('TYPE-05 an ambiguity between a class and its subclass suggests @Vetoed', async () => {
  @Singleton()
  abstract class Store {}
  @Singleton()
  class DiskStore extends Store {}
  @Inject(Store)
  class Shop {
    constructor(readonly store: Store) {}
  }
  const problem = await onlyProblem(new Bootstrap().modules({ Store, DiskStore, Shop }), /@Vetoed/);
  assert.equal(problem.code, 'AMBIGUOUS');
});

test('TYPE-05 subclasses do not inherit @Vetoed', async () => {
  @Vetoed()
  @Singleton()
  abstract class Store {}
  @Named()
  class DiskStore extends Store {}
  await using container = await new Bootstrap().modules({ Store, DiskStore }).initialize();
  assert.ok(container.get(Store) instanceof DiskStore);
});

test('TYPE-05 explain() says why a class did not become a bean', async () => {
  @Vetoed()
  class Banned {}
  @Named()
  class NeedsArguments {
    constructor(readonly size: number) {}
  }
  class Plain {}
  await using container = await new Bootstrap().modules({ Banned, NeedsArguments, Plain, Mastiff }).initialize();
  assert.match(container.explain(Banned), /Vetoed/);
  assert.match(container.explain(NeedsArguments), /constructor/);
  assert.match(container.explain(Plain), /annotation/);
});

test.run();
