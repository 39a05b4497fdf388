// Counts steps, so that it needs no quiet machine.
import { countSteps } from '../support/count-steps.js';
import assert from 'node:assert/strict';
import { annotate, Bootstrap, Emitter, Inject, Named, Observes, RequestScoped, Singleton, token } from 'sinter';
import { defaults } from 'sinter/defaults';
import { test } from 'uvu';

async function stepsOfChild(parentSize: number): Promise<number> {
  const classes = Array.from({ length: parentSize }, (_, index) =>
    annotate(
      class {
        hear() {}
      },
      [index % 2 ? Singleton() : RequestScoped(), Named(`bean ${index}`)],
      { hear: [Observes(token('Other'))] },
    ),
  );
  await using parent = new Bootstrap().beanClasses(...classes).initializeSync();
  const Window = annotate(class {}, [Named('window'), Inject(classes[0], classes[1], Emitter.of(String))]);
  const bootstrap = new Bootstrap()
    .parent(parent)
    .beanClasses(Window)
    .replaceValue(classes[3], { hear() {} });
  bootstrap.extensions(defaults());
  const live = async () => {
    await using child = bootstrap.initializeSync();
    await child.runInRequest(() => child.get(Window));
    await child.emitter().fireAsync('opened');
  };
  // The first child has the parent make its indexes.
  await live();
  return await countSteps(live);
}

test('a child costs no more under a parent with many beans and observers', async () => {
  const [small, large] = [await stepsOfChild(10), await stepsOfChild(3000)];
  assert.ok(small > 0 && large < small * 1.2, `${large} steps under 3,000 beans, and ${small} under 10`);
});

test.run();
