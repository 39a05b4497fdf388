import assert from 'node:assert/strict';
import { test } from 'uvu';
import { Alternative, Any, Default, Named, Observes, Produces, Specializes, Typed, Vetoed, qualifier } from 'sinter';
import { beans, boot, onlyProblem } from '../support/problems.js';

const Fast = qualifier('Fast');
const Safe = qualifier('Safe');
const Cheap = qualifier('Cheap');

class Store {
  @Produces(String) location() {
    return 'disk';
  }
  @Observes(Set) hear(listeners: Set<unknown>) {
    listeners.add(this.constructor);
  }
}

test('RES-12 a specializer disables the whole chain, with its producers and observers', async () => {
  @Specializes()
  class Cached extends Store {}
  @Specializes()
  class Audited extends Cached {}
  await using container = await boot(Store, Audited, Cached);
  assert.deepEqual(
    container.beanManager.getBeans(Store, Any).map((bean) => bean.beanClass),
    [Audited],
  );
  assert.ok(container.select(String, Any).isUnsatisfied());
  const listeners = new Set();
  assert.equal(container.emitter(Set).fire(listeners), 1);
  assert.deepEqual([...listeners], [Audited]);
});

test('RES-12 a disabled specializer has no effect until it is selected', async () => {
  @Specializes()
  @Alternative()
  class Stub extends Store {}
  await using plain = await boot(Store, Stub);
  assert.equal(plain.get(Store).constructor, Store);
  assert.equal(plain.get(String), 'disk');
  await using stubbed = await beans(Store).alternatives(Stub).initialize();
  assert.equal(stubbed.beanManager.getBeans(Store, Any).length, 1);
  assert.ok(stubbed.get(Store) instanceof Stub);
});

test('RES-12 specialization reaches through a disabled bean in the chain', async () => {
  @Specializes()
  @Alternative()
  class Middle extends Store {}
  @Specializes()
  class Last extends Middle {}
  await using container = await boot(Store, Middle, Last);
  assert.ok(container.get(Store) instanceof Last);
});

test('RES-12 a specializing producer replaces only the producer that it overrides', async () => {
  class Settings {
    @Produces(String) @Fast() @Named() host() {
      return 'real';
    }
    @Produces(Number) port() {
      return 80;
    }
  }
  class TestSettings extends Settings {
    @Produces(String) @Specializes() override host() {
      return 'test';
    }
  }
  await using container = await boot(Settings, TestSettings);
  assert.equal(container.get(String, Any), 'test');
  assert.equal(container.get(String, Fast, Named('host')), 'test');
  assert.equal(container.get(Number), 80);
});

test('RES-13 a specializer takes the name and qualifiers of the chain, and no @Default', async () => {
  @Fast()
  @Named()
  class Engine {}
  @Specializes()
  @Safe()
  class Tuned extends Engine {}
  @Specializes()
  @Cheap()
  class Rebuilt extends Tuned {}
  @Specializes()
  class Final extends Rebuilt {}
  await using container = await boot(Engine, Tuned, Rebuilt, Final);
  assert.ok(container.get(Engine, Fast, Safe, Cheap, Named('engine')) instanceof Final);
  assert.equal(container.beanManager.getBeans(Final, Any)[0].name, 'engine');
  assert.ok(container.select(Engine, Default).isUnsatisfied());
});

test('RES-13 a specializer with a qualifier of its own keeps the @Default of its parent', async () => {
  @Specializes()
  @Fast()
  class Cached extends Store {}
  await using container = await boot(Store, Cached);
  assert.ok(container.get(Store, Default, Fast) instanceof Cached);
});

test('RES-14 the direct parent of a specializer must be a managed bean', async () => {
  @Specializes()
  class Orphan {}
  await onlyProblem(beans(Orphan), /Orphan/, /pecializ/);
  @Vetoed()
  class Gap extends Store {}
  @Specializes()
  class Grandchild extends Gap {}
  await onlyProblem(beans(Store, Gap, Grandchild), /Grandchild/, /Gap/);
});

test('RES-14 a specializer may not drop a type of its parent', async () => {
  @Specializes()
  @Typed()
  class Narrow extends Store {}
  await onlyProblem(beans(Store, Narrow), /Narrow/, /Store/, /type/i);
});

test('RES-14 a specializer may name itself only if its parent has no name', async () => {
  @Specializes()
  @Named('first')
  class First extends Store {}
  await beans(Store, First).validate();
  @Specializes()
  @Named('second')
  class Second extends First {}
  await onlyProblem(beans(Store, First, Second), /Second/, /name/i);
});

test('RES-14 a specializing producer must not be static', async () => {
  class Base {
    @Produces(Number) static port() {
      return 80;
    }
  }
  class Derived extends Base {
    @Produces(Number) @Specializes() static override port() {
      return 81;
    }
  }
  await onlyProblem(beans(Base, Derived), /Derived\.port/, /pecializ/);
});

test('RES-14 a specializing producer must directly override a producer', async () => {
  class Unrelated extends Store {
    @Produces(String) @Specializes() elsewhere() {
      return 'cloud';
    }
  }
  await onlyProblem(beans(Store, Unrelated), /Unrelated\.elsewhere/, /overrid/);
  class Between extends Store {
    override location() {
      return 'memory';
    }
  }
  class Indirect extends Between {
    @Produces(String) @Specializes() override location() {
      return 'cloud';
    }
  }
  await onlyProblem(beans(Store, Between, Indirect), /Indirect\.location/, /overrid/);
});

test('RES-15 two enabled specializers of one bean are a problem', async () => {
  @Specializes()
  class Cached extends Store {}
  @Specializes()
  @Alternative()
  class Stub extends Store {}
  await beans(Store, Cached, Stub).validate();
  await onlyProblem(beans(Store, Cached).alternatives(Stub), /Store/, /Cached/, /Stub/);
});

test.run();
