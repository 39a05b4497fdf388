// Measures one contender on one scenario, in a process of its own, and prints the figure and the machine's pace.
import { awaitCalm, pace } from './pace.js';

const { subject, meter, options, quick, clock, calmPace } = JSON.parse(process.argv[2]);

const WARM_UP_NS = quick ? 2e6 : 160e6;
const BATCH_NS = quick ? 1e6 : 4e6;
const BATCHES = quick ? 1 : 12;

/** Results are stored here so that the compiler cannot drop the work that made them. */
const kept = { result: undefined };

const clocks = {
  /** CPU time of all threads: it counts the collector and the compiler, but not waiting for a core. */
  cpu() {
    const { user, system } = process.cpuUsage();
    return (user + system) * 1000;
  },
  /** What a user waits, while V8 compiles and collects on another core. */
  elapsed: () => performance.now() * 1e6,
};

async function timed(work) {
  const start = clocks[clock]();
  await work();
  return clocks[clock]() - start;
}

function repeat(run, count) {
  for (let turn = 0; turn < count; turn++) kept.result = run(turn);
}

async function repeatAsync(run, count) {
  for (let turn = 0; turn < count; turn++) kept.result = await run(turn);
}

function liveHeap() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const meters = {
  /** Nanoseconds per call once warm: the lower quartile of several batches, since a disturbance only ever adds time. */
  async steady({ run, async, check }) {
    await check();
    // A singleton that is still young costs a write barrier wherever it is stored, and no real one stays young.
    globalThis.gc();
    globalThis.gc();
    const batch = (count) => timed(() => (async ? repeatAsync : repeat)(run, count));
    let count = 1;
    for (let spent = 0; spent < WARM_UP_NS;) {
      const time = await batch(count);
      if (time < BATCH_NS) count *= 2;
      spent += time;
    }
    const times = [];
    while (times.length < BATCHES) times.push(await batch(count));
    return times.sort((a, b) => a - b)[BATCHES >> 2] / count;
  },

  /** Nanoseconds for the first and only call, without what it passes to `untimed`. */
  async cold({ run }) {
    let excluded = 0;
    const untimed = async (work) => void (excluded += await timed(work));
    globalThis.gc();
    return (await timed(() => run(untimed))) - excluded;
  },

  coldPerBean: async (trial) => (await meters.cold(trial)) / trial.beans,

  async heapPerBean({ run, beans }) {
    const before = liveHeap();
    await run();
    return (liveHeap() - before) / beans;
  },

  bytes: ({ run }) => run().length,
};

const [file, name] = subject.split('.');
const module = await import(`../subjects/${file}.js`);
const trial = await module[name](options);
const paceBefore = calmPace ? awaitCalm(calmPace) : 0;
const figure = await meters[meter](trial);
const worstPace = calmPace ? Math.max(paceBefore, pace()) : 0;
// Checked after the run as well, since a container may have switched to other code for hot beans.
await trial.check();
console.log(JSON.stringify({ figure, pace: worstPace }));
