import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  Alternative,
  Any,
  Default,
  Inject,
  Named,
  Priority,
  Produces,
  UnsatisfiedResolutionError,
  annotate,
  dep,
  qualifier,
} from 'sinter';
import { beans, boot, onlyProblem } from '../support/problems.js';

const Fast = qualifier('Fast');
const Cheap = qualifier('Cheap');
const Sport = qualifier<string>('Sport', { repeatable: true });

class Car {}

const kinds = (qualifiers) => new Set(qualifiers.map(({ type }) => type));
const beanOf = (container, type) => container.beanManager.getBeans(type, Any)[0];
const carWith = (...annotations) => annotate(class Model extends Car {}, annotations);

for (const [title, declared, expected] of [
  ['nothing', [], [Any, Default]],
  ['@Named', [Named('x')], [Any, Default, Named]],
  ['@Any', [Any()], [Any, Default]],
  ['@Fast', [Fast()], [Any, Fast]],
  ['@Fast @Named', [Fast(), Named('x')], [Any, Fast, Named]],
  ['@Fast @Default', [Fast(), Default()], [Any, Fast, Default]],
] as const) {
  test(`QUAL-01 the qualifiers of a bean that declares ${title}`, async () => {
    await using container = await boot(carWith(...declared));
    const { qualifiers } = beanOf(container, Car);
    assert.deepEqual(kinds(qualifiers), new Set(expected));
    assert.equal(qualifiers.length, expected.length);
  });
}

test('QUAL-02 an injection point without a qualifier requires @Default', async () => {
  class Driver {
    @Inject(Car) car!: Car;
  }
  const problem = await onlyProblem(beans(carWith(Fast()), Driver), /Car with @Default/);
  assert.equal(problem.code, 'UNSATISFIED');
});

test('QUAL-02 any qualifier, even @Named or @Any, keeps @Default away', async () => {
  const Racer = carWith(Fast(), Named('racer'));
  class Driver {
    @Inject(Car) @Named('racer') named!: Car;
    @Inject(dep(Car, Any)) any!: Car;
  }
  await using container = await boot(Racer, Driver);
  const { named, any } = container.get(Driver);
  assert.ok(named instanceof Racer && any instanceof Racer);
  const required = beanOf(container, Driver).injectionPoints.map((point) => kinds(point.qualifiers));
  assert.deepEqual(required, [new Set([Named]), new Set([Any])]);
});

test('QUAL-03 a bean matches when it has every required qualifier', async () => {
  const [Bargain, Racer] = [carWith(Fast(), Cheap()), carWith(Fast())];
  await using container = await boot(Bargain, Racer);
  assert.ok(container.get(Car, Cheap) instanceof Bargain);
  assert.ok(container.get(Car, Fast, Cheap) instanceof Bargain);
  assert.ok(container.select(Car, Fast).isAmbiguous());
  assert.ok(container.select(Racer, Fast, Cheap).isUnsatisfied());
});

const Spec = qualifier<unknown>('Spec');
const date = new Date(0);
const symbol = Symbol('s');
for (const [title, declared, equal, different] of [
  ['nested objects by content', { a: 1, b: { c: [1, 2] } }, { b: { c: [1, 2] }, a: 1 }, { a: 1, b: { c: [2, 1] } }],
  ['objects with further keys', { a: 1 }, { a: 1 }, { a: 1, b: 2 }],
  ['arrays by content', [1, [2]], [1, [2]], [1, [2], 3]],
  ['an array and an object', ['a'], ['a'], { 0: 'a' }],
  ['a number and its text', 1, 1, '1'],
  ['texts that hold separators', ['a,b'], ['a,b'], ['a', 'b']],
  ['NaN and null', NaN, NaN, null],
  ['instances by identity', date, date, new Date(0)],
  ['symbols by identity', symbol, symbol, Symbol('s')],
  ['classes by identity', Car, Car, class Car {}],
]) {
  test(`QUAL-03 values compare: ${title as string}`, async () => {
    await using container = await boot(carWith(Spec(declared)));
    assert.ok(container.get(Car, Spec(equal)) instanceof Car);
    assert.throws(() => container.get(Car, Spec(different)), UnsatisfiedResolutionError);
  });
}

test('QUAL-03 nonbinding members are ignored, and qualifier types compare by identity', async () => {
  const Paint = qualifier<{ colour: string; note?: string }>('Paint', { nonbinding: ['note'] });
  await using container = await boot(carWith(Paint({ colour: 'red', note: 'glossy' }), Fast()));
  assert.ok(container.select(Car, Paint({ colour: 'red' })).isResolvable());
  assert.ok(container.select(Car, Paint({ colour: 'red', note: 'matt' })).isResolvable());
  assert.ok(container.select(Car, Paint({ colour: 'blue', note: 'glossy' })).isUnsatisfied());
  assert.ok(container.select(Car, qualifier('Fast')).isUnsatisfied());
});

test('QUAL-04 any subset of a repeated qualifier matches', async () => {
  @Sport('rally')
  @Sport('track')
  @Sport('drift')
  class Allrounder extends Car {}
  await using container = await boot(Allrounder);
  assert.ok(container.get(Car, Sport('track')) instanceof Allrounder);
  assert.ok(container.get(Car, Sport('drift'), Sport('rally')) instanceof Allrounder);
  assert.ok(container.select(Car, Sport('rally'), Sport('drag')).isUnsatisfied());
});

test('QUAL-04 further names are aliases', async () => {
  @Named('taxi')
  @Named('cab')
  class Taxi extends Car {}
  await using container = await boot(Taxi);
  assert.equal(beanOf(container, Taxi).name, 'taxi');
  assert.ok(container.get(Car, Named('cab')) instanceof Taxi);
  assert.equal(container.beanManager.getBeansByName('cab').length, 1);
});

test('QUAL-05 a valueless @Named is the class name with its first letter lowered, or the member name', async () => {
  @Named()
  class SUVFactory {
    @Produces(String) @Named() getModel() {
      return 'method';
    }
    @Produces(String) @Named() get Trim() {
      return 'getter';
    }
    @Produces(String) @Named() colour = 'field';
  }
  await using container = await boot(SUVFactory);
  assert.equal(beanOf(container, SUVFactory).name, 'sUVFactory');
  assert.ok(container.get(SUVFactory, Named('sUVFactory')) instanceof SUVFactory);
  const products = ['getModel', 'Trim', 'colour'].map((name) => container.get(String, Named(name)));
  assert.deepEqual(products, ['method', 'getter', 'field']);
});

test('QUAL-06 a valueless @Named on a field means the name of the field', async () => {
  const [Taxi, Van] = [carWith(Named('taxi')), carWith(Named('van'))];
  class Fleet {
    @Inject(Car) @Named() taxi!: Car;
    @Inject(dep(Car, Named)) van!: Car;
  }
  await using container = await boot(Taxi, Van, Fleet);
  const { taxi, van } = container.get(Fleet);
  assert.ok(taxi instanceof Taxi && van instanceof Van);
});

test('QUAL-06 a valueless @Named on a parameter is a problem', async () => {
  @Inject(dep(Car, Named()))
  class Fleet {
    constructor(readonly taxi: Car) {}
  }
  await onlyProblem(beans(carWith(Named('taxi')), Fleet), /Fleet/, /Named/, /parameter 1/);
});

test('QUAL-07 two beans of one name are a problem though nobody asks for it', async () => {
  @Named('ride')
  class Bus {}
  @Named('ride')
  class Tram {}
  await onlyProblem(beans(Bus, Tram), /ride/, /Bus/, /Tram/);
});

test('QUAL-07 a name that an alternative settles, or that a disabled bean has, is fine', async () => {
  const Winner = carWith(Named('ride'), Alternative(), Priority(1));
  const others = [carWith(Named('ride')), carWith(Named('lift')), carWith(Named('lift'), Alternative())];
  await using container = await boot(...others, Winner);
  assert.ok(container.get(Car, Named('ride')) instanceof Winner);
});

test.run();
