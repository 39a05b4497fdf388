import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { Dependent, Singleton } from 'sinter';
import { boot, thrown } from '../support/problems.js';
import { classesOf, graphs } from './graphs.js';

/** Well past the number of creations after which a bean's factory is generated. */
const HOT = 500;

/** The object graph as plain data, in which an object met again is just the number it had the first time. */
function outline(value, seen = new Map()) {
  if (typeof value !== 'object') return value;
  if (seen.has(value)) return `#${seen.get(value)}`;
  seen.set(value, seen.size);
  return [value.constructor, Object.entries(value).map(([key, member]) => [key, outline(member, seen)])];
}

function codeGenerationAllowed() {
  return !`${process.execArgv.join()} ${process.env.NODE_OPTIONS}`.includes('--disallow-code-generation-from-strings');
}

test('generated factories and closures build equal graphs, with equal calls in equal order', async () => {
  let generated = 0;
  const property = fc.asyncProperty(
    graphs([Dependent, Dependent, Dependent, Singleton]),
    fc.nat(),
    async (graph, seed) => {
      let calls;
      let failAt;
      const { types, classes } = classesOf(graph, (step, { id }, instance) => {
        if (calls?.push([step, id, Object.keys(instance)]) === failAt && calls) throw new RangeError(`call ${failAt}`);
      });
      await using container = await boot(...classes);
      const root = types.at(-1);

      /** One life of the root, and one creation that fails part of the way. */
      async function observe() {
        [calls, failAt] = [[], undefined];
        const instance = container.get(root);
        const creationCalls = calls.length;
        const shape = outline(instance);
        if (graph.at(-1).scope === Dependent) await container.destroy(instance);
        const life = calls;
        [calls, failAt] = [[], 1 + (seed % (creationCalls || 1))];
        // V8 marks the frames of generated code, which shows whether this test reaches any.
        if (creationCalls > 0 && /eval at/.test(thrown(() => container.get(root)).stack)) generated++;
        const failure = calls;
        calls = undefined;
        return { shape, life, failure };
      }

      container.get(root); // Makes the singletons, which later creations only reuse.
      const cold = await observe();
      for (let count = 0; count < HOT; count++) container.get(root);
      assert.deepEqual(await observe(), cold);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 100 });
  assert.ok(codeGenerationAllowed() ? generated >= 20 : generated === 0, `${generated} graphs ran generated code`);
});

test.run();
