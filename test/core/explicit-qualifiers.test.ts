import assert from 'node:assert/strict';
import { test } from 'uvu';
import { all, annotate, Any, Bootstrap, Factory, Inject, Instance, qualifier } from 'sinter';
import { TestBed } from 'sinter/testing';

const Hidden = qualifier('Hidden', { explicit: true });

test('QUAL-08 Any alone passes over a bean with an explicit qualifier, and says so', async () => {
  const Report = annotate(class Report {}, [Hidden()]);
  await using container = await new Bootstrap()
    .beanClasses(Report)
    .factory(Array, [all(Report)], (found) => found)
    .initialize();
  assert.deepEqual(container.get(Array), []);
  assert.deepEqual([...container.select(Report, Any)], []);
  assert.throws(() => container.get(Report, Any), /its qualifier @Hidden is explicit[^]*ask for @Hidden/);
  assert.ok(container.get(Report, Any, Hidden) instanceof Report);
  assert.equal(container.beanManager.getBeans(Report, Any).length, 1);
});

test('Factory.of finds a class that has an explicit qualifier', async () => {
  const Report = annotate(class Report {}, [Hidden()]);
  const Office = annotate(
    class Office {
      constructor(readonly reports) {}
    },
    [Inject(Factory.of(Report))],
  );
  await using container = await new Bootstrap().beanClasses(Report, Office).initialize();
  assert.ok(container.get(Office).reports.create() instanceof Report);
});

test('a bean with an explicit qualifier is a near miss', async () => {
  const Report = annotate(class Report {}, [Hidden()]);
  await using container = await new Bootstrap().beanClasses(Report).initialize();
  assert.match(container.explain(Report), /@Hidden/);
});

test('only() keeps a bean that an Instance selects by an explicit qualifier', async () => {
  class Office {
    constructor(readonly reports) {}
  }
  const Report = annotate(class Report {}, [Hidden()]);
  annotate(Office, [Inject(Instance.of(Report))]);
  await using app = await new TestBed(new Bootstrap().beanClasses(Report, Office)).only(Office).start();
  assert.ok(app.get(Office).reports.select(Hidden).get() instanceof Report);
});

test('only() accepts a root that has an explicit qualifier', async () => {
  const Report = annotate(class Report {}, [Hidden()]);
  await using app = await new TestBed(new Bootstrap().beanClasses(Report)).only(Report).start();
  assert.ok(app.get(Report, Hidden) instanceof Report);
});

test.run();
