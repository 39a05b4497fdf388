import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import {
  annotate,
  annotation,
  ApplicationScoped,
  Bootstrap,
  Dependent,
  Implements,
  Inject,
  InjectionPoint,
  Singleton,
  token,
} from 'sinter';
import { ProcessInjectionPoint } from 'sinter/spi';

/** Means nothing, but takes a class off the short way through boot. */
const Irrelevant = annotation('Irrelevant');
const Shared = token('Shared');

const graphs = fc.array(
  fc.record({
    scope: fc.constantFrom(undefined, Dependent, Singleton, Singleton, ApplicationScoped),
    // Small numbers point backwards. The rest may be a token, a built-in bean or a cycle.
    needs: fc.array(fc.nat(24), { maxLength: 3 }),
    implementsShared: fc.nat(5).map((draw) => draw === 3),
    extendsFirst: fc.nat(9).map((draw) => draw === 3),
  }),
  { minLength: 1, maxLength: 6, size: 'max' },
);

function classesOf(graph, extras, log) {
  const classes = [];
  graph.forEach(({ extendsFirst }, id) => {
    const Base = extendsFirst && id > 0 ? classes[0] : Object;
    const Class = class extends Base {
      constructor(...given) {
        super();
        log.push([id, given.map((value) => value.constructor.name)]);
      }
    };
    classes.push(Object.defineProperty(Class, 'name', { value: `Bean${id}` }));
  });
  return graph.map(({ scope, needs, implementsShared }, id) => {
    const pick = (draw) =>
      draw === 22 ? Shared : draw === 23 ? InjectionPoint : classes[draw % (draw === 24 ? graph.length : id)];
    const own = [Inject(...needs.map(pick).filter(Boolean)), scope?.(), implementsShared && Implements(Shared)];
    return annotate(classes[id], [...own.filter(Boolean), ...extras]);
  });
}

const names = (list) => list.map((each) => each.name ?? each.type.name);

function describe(deployment) {
  return deployment.beans.map((bean) => ({
    attributes: [String(bean), names(bean.types), names(bean.qualifiers), bean.scope.name, bean.name, bean.async],
    points: bean.injectionPoints.map((point) => [
      String(point),
      point.annotated.get(Inject).value[0].name,
      point.qualifiers.map(({ type }) => type.name),
      deployment.resolve(point).map(String),
    ]),
  }));
}

async function outcome(graph, { extras = [], observePoints = false }) {
  const log = [];
  const classes = classesOf(graph, extras, log);
  const bootstrap = new Bootstrap().beanClasses(...classes);
  if (observePoints) bootstrap.observe(ProcessInjectionPoint, () => {});
  const deployment = await bootstrap.inspect();
  const problems = deployment.problems.map(({ message }) => message);
  if (problems.length === 0) {
    await using container = await bootstrap.initialize();
    for (const type of classes.toReversed()) for (const instance of container.select(type)) String(instance);
  }
  return { problems, beans: describe(deployment), log };
}

test('plain classes boot, fail and are created just as annotated ones are', async () => {
  const seen = { sound: 0, faulty: 0 };
  const property = fc.asyncProperty(graphs, async (graph) => {
    const expected = await outcome(graph, { extras: [Irrelevant()] });
    assert.deepEqual(await outcome(graph, {}), expected);
    assert.deepEqual(await outcome(graph, { observePoints: true }), expected);
    seen[expected.problems.length === 0 ? 'sound' : 'faulty']++;
  });
  await fc.assert(property, { seed: 7, numRuns: 300 });
  assert.ok(seen.sound > 50 && seen.faulty > 50, JSON.stringify(seen));
});

test.run();
