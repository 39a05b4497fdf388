// Random applications and random work, held to the model in lifetimes/model.ts.
// For a longer search: LIFETIMES_SEED=7 LIFETIMES_FACTOR=50 npx tsx test/properties/lifetimes.test.ts
import assert from 'node:assert/strict';
import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';
import { test } from 'uvu';
import { HOT } from '../support/paths.js';
import { survivors } from '../support/survivors.js';
import { scenarios, type Scenario } from './lifetimes/scenarios.js';
import { Script, type Conditions } from './lifetimes/script.js';

const seed = Number(process.env.LIFETIMES_SEED ?? 12);
const factor = Number(process.env.LIFETIMES_FACTOR ?? 1);

// Sinter warns where hooks use each other in a circle, as many scenarios do.
console.warn = () => {};

const forAll = (runs: number, check: (scenario: Scenario) => Promise<unknown>) =>
  fc.assert(
    fc.asyncProperty(scenarios, async (scenario) => {
      await check(scenario);
    }),
    { seed, numRuns: runs * factor, includeErrorInReport: true },
  );

/** No scenario waits for a timer, so one that outlasts this many turns of the event loop hangs. */
const PATIENCE = 3000;

async function unlessHanging({ model }: Script, work: Promise<void>): Promise<void> {
  let settled = false;
  void Promise.allSettled([work]).then(() => (settled = true));
  for (let turns = 0; !settled && turns < PATIENCE; turns++) await turn();
  assert.ok(settled, `it hangs after\n${model.trace.join('\n')}`);
  await work;
}

/** Plays a scenario to its end, which must break no rule, and gives its trace. */
async function traceOf(scenario: Scenario, conditions: Conditions): Promise<string[]> {
  const script = new Script(scenario, conditions);
  await unlessHanging(script, script.play());
  await unlessHanging(script, script.finish());
  const { violations, trace } = script.model;
  assert.ok(violations.length === 0, `${violations.join('\n')}\nafter\n${trace.join('\n')}`);
  return trace;
}

test('each instance lives as long as its owner and its users, and is then destroyed once', () =>
  forAll(250, (scenario) => traceOf(scenario, { rounds: 0, monitored: false })));

test('the trace is the same with a monitor', () =>
  forAll(60, async (scenario) => {
    const alone = await traceOf(scenario, { rounds: 0, monitored: false });
    assert.deepEqual(await traceOf(scenario, { rounds: 0, monitored: true }), alone);
  }));

test('the trace is the same on the compiled path', () =>
  forAll(12, async (scenario) => {
    const cold = await traceOf(scenario, { rounds: 1, monitored: false });
    assert.deepEqual(await traceOf(scenario, { rounds: HOT, monitored: scenario.steps.length % 3 === 0 }), cold);
  }));

test('nothing finished is retained', async () => {
  // One collection serves all scenarios, which is why these are sampled and not shrunk.
  const sampled = fc.sample(scenarios, { seed, numRuns: 90 * factor });
  const scripts: Script[] = [];
  for (const [index, { nodes, steps }] of sampled.entries()) {
    const open = { nodes, steps: steps.filter(({ action }) => action !== 'close') };
    scripts.push(
      new Script(open, { rounds: index % 30 === 0 ? HOT : 0, monitored: index % 2 === 1, collectable: true }),
    );
    await unlessHanging(scripts[index], scripts[index].play());
  }
  const finished = scripts.flatMap(({ model }) => model.finished());
  const retained = await survivors(finished, ({ instance }) => instance);
  for (const script of scripts) await unlessHanging(script, script.finish());
  for (const [index, { model }] of scripts.entries()) {
    const names = retained
      .filter((life) => model.lives.includes(life))
      .map((life) => model.nameOf(life))
      .join(', ');
    assert.ok(names === '', `${names} retained in ${JSON.stringify(sampled[index])}\nafter\n${model.trace.join('\n')}`);
  }
});

test.run();
