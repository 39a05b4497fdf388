// Counts the work that code does, so that a test can tell linear from quadratic on a machine that is too busy to time it.
import { Session } from 'node:inspector/promises';

// V8 counts the blocks of only those functions that it compiles from now on, so this starts on import.
const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });

/** How many blocks of JavaScript have run, outside Node and the tests, since the last call. */
async function takeBlocks(): Promise<number> {
  const { result } = await session.post('Profiler.takePreciseCoverage');
  return result
    .filter(({ url }) => url.startsWith('file:') && !url.startsWith(new URL('..', import.meta.url).href))
    .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
    .reduce((sum, { count }) => sum + count, 0);
}

/** Built-ins that walk or move a whole array without running any JavaScript. */
const WHOLE_ARRAY = 'concat flat includes indexOf lastIndexOf reverse slice splice toReversed toSpliced unshift'.split(
  ' ',
);
const ITERATORS = [[], new Set(), new Map()].map((collection) => Object.getPrototypeOf(collection[Symbol.iterator]()));

/** The blocks that `work` runs, and the elements that it has built-ins visit. */
export async function countSteps(work: () => Promise<unknown>): Promise<number> {
  let visited = 0;
  const charge = (target, name: string, costOf: (receiver) => number) => {
    const original = target[name];
    target[name] = function (...args) {
      visited += costOf(this);
      return Reflect.apply(original, this, args);
    };
    return () => (target[name] = original);
  };
  await takeBlocks();
  const restorers = [
    ...WHOLE_ARRAY.map((name) => charge(Array.prototype, name, (array) => array.length)),
    ...ITERATORS.map((iterator) => charge(iterator, 'next', () => 1)),
  ];
  try {
    await work();
  } finally {
    for (const restore of restorers) restore();
  }
  return visited + (await takeBlocks());
}
