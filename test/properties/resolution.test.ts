import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import {
  Alternative,
  Any,
  Bootstrap,
  DeploymentError,
  Implements,
  Inject,
  Priority,
  Produces,
  annotate,
  dep,
  qualifier,
  token,
} from 'sinter';
import { AfterBeanDiscovery, ProcessAnnotatedType, defineExtension } from 'sinter/spi';
import { DefaultBean, defaults } from 'sinter/defaults';

const Shape = token<{ id: number }>('Shape');
const types = {
  Shape,
  Circle: token('Circle', { extends: [Shape] }),
  Square: token('Square', { extends: [Shape] }),
  Colour: token('Colour'),
};
const closures = { Shape: ['Shape'], Circle: ['Circle', 'Shape'], Square: ['Square', 'Shape'], Colour: ['Colour'] };
const qualifiers = { Big: qualifier('Big')(), Red: qualifier('Red')(), Any: Any() };

const description = fc.record({
  type: fc.constantFrom(...Object.keys(types)),
  declared: fc.oneof(fc.constant([]), fc.subarray(['Big', 'Red'])),
  role: fc.constantFrom('ordinary', 'ordinary', 'alternative', 'listed', 'default'),
  priority: fc.option(fc.integer({ min: -1, max: 2 }), { nil: undefined, freq: 3 }),
  produced: fc.boolean(),
});
const beanSets = fc
  .array(description, { maxLength: 8, size: 'max' })
  .map((set) => set.map((bean, id) => ({ ...bean, id })));
const queries = Object.keys(types).flatMap((type) =>
  [[], ['Big'], ['Red'], ['Big', 'Red'], ['Any']].map((required) => ({ type, required })),
);

function classOf({ id, type, declared, role, priority, produced }) {
  const roles = { ordinary: [], alternative: [Alternative()], listed: [Alternative()], default: [DefaultBean()] };
  const annotations = [
    ...declared.map((name) => qualifiers[name]),
    ...roles[role],
    ...(priority === undefined ? [] : [Priority(priority)]),
  ];
  class Candidate {
    id = id;
    static make() {
      return { id };
    }
  }
  return produced
    ? annotate(Candidate, [], {}, { make: [Produces(types[type]), ...annotations] })
    : annotate(Candidate, [Implements(types[type]), ...annotations]);
}

function bootstrapOf(set, extensions = [defaults()]) {
  const classes = set.map(classOf);
  return new Bootstrap()
    .beanClasses(...classes)
    .alternatives(...classes.filter((_, index) => set[index].role === 'listed'))
    .extensions(...extensions);
}

/** For each query, the winner's id, or why there is none. */
async function outcomes(bootstrap) {
  await using container = await bootstrap.initialize();
  return queries.map(({ type, required }) => {
    const instance = container.select<any>(types[type], ...required.map((name) => qualifiers[name]));
    return instance.isResolvable() ? instance.get().id : instance.isAmbiguous() ? 'AMBIGUOUS' : 'UNSATISFIED';
  });
}

// The model: the rules, applied by brute force.

function matches(bean, { type, required }) {
  const held = ['Any', ...(bean.declared.length > 0 ? bean.declared : ['Default'])];
  return (
    closures[bean.type].includes(type) &&
    (required.length > 0 ? required : ['Default']).every((name) => held.includes(name))
  );
}

function survivors(set) {
  const ordinary = set.filter(
    ({ role, priority }) => role !== 'default' && (role !== 'alternative' || priority !== undefined),
  );
  const rank = ({ priority }) => priority ?? 0;
  const kept = [];
  for (const bean of set.filter(({ role }) => role === 'default').toSorted((a, b) => rank(b) - rank(a))) {
    const rivals = [...ordinary, ...kept.filter((other) => rank(other) > rank(bean))];
    if (!rivals.some((rival) => matches(rival, { type: bean.type, required: bean.declared }))) kept.push(bean);
  }
  return [...ordinary, ...kept];
}

function expected(set, query) {
  let candidates = survivors(set).filter((bean) => matches(bean, query));
  const preferred = ['listed', 'alternative']
    .map((role) => candidates.filter((bean) => bean.role === role))
    .find((group) => group.length > 0);
  if (preferred) {
    const rank = ({ priority }) => priority ?? -Infinity;
    candidates = preferred.filter((bean) => preferred.every((other) => rank(other) <= rank(bean)));
  }
  return candidates.length === 1 ? candidates[0].id : candidates.length > 1 ? 'AMBIGUOUS' : 'UNSATISFIED';
}

test('lookups agree with a brute-force model', async () => {
  const property = fc.asyncProperty(beanSets, async (set) => {
    assert.deepEqual(
      await outcomes(bootstrapOf(set)),
      queries.map((query) => expected(set, query)),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test('validation and injection agree with the same model', async () => {
  const property = fc.asyncProperty(beanSets, fc.constantFrom(...queries), async (set, query) => {
    const wanted = dep(types[query.type], ...query.required.map((name) => qualifiers[name]));
    const Client = annotate(class Client {}, [], { target: [Inject(wanted)] });
    let outcome;
    try {
      await using container = await bootstrapOf(set).beanClasses(Client).initialize();
      outcome = container.get<any>(Client).target.id;
    } catch (error) {
      if (!(error instanceof DeploymentError)) throw error;
      outcome = error.problems.map(({ code }) => code).join();
    }
    assert.equal(outcome, expected(set, query));
  });
  await fc.assert(property, { seed: 2, numRuns: 120 });
});

test('shuffling classes and extensions changes no outcome', async () => {
  const adding = (id, type) =>
    defineExtension(`adds ${type}`, (on) => {
      on(AfterBeanDiscovery, (event) => {
        event
          .addBean()
          .addTypeClosure(types[type])
          .addQualifier(qualifiers.Red)
          .produceWith(() => ({ id }));
      });
    });
  const vetoing = defineExtension('vetoes', (on) => {
    on(ProcessAnnotatedType, (event) => event.veto(), { type: types.Square });
  });
  const extensions = [defaults(), adding(100, 'Circle'), adding(101, 'Colour'), vetoing];
  const shuffled = (items) => fc.shuffledSubarray<any>(items, { minLength: items.length });
  const cases = beanSets.chain((set) => fc.tuple(fc.constant(set), shuffled(set), shuffled(extensions)));
  const property = fc.asyncProperty(cases, async ([set, otherSet, otherExtensions]) => {
    assert.deepEqual(
      await outcomes(bootstrapOf(otherSet, otherExtensions)),
      await outcomes(bootstrapOf(set, extensions)),
    );
  });
  await fc.assert(property, { seed: 3, numRuns: 80 });
});

test.run();
