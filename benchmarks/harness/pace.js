// On a shared machine a neighbour can halve a core's speed for seconds, which CPU time does not hide. A fixed loop that
// has nothing to do with any contender tells such spells from calm ones.

/** A pace this many times the best one counts as disturbed. */
const TOLERANCE = 1.3;
const PATIENCE_MS = 1000;

const table = new Map(Array.from({ length: 16 }, (_, key) => [key, key]));
const kept = { sum: 0 };

function timeLoop() {
  const start = performance.now();
  let sum = 0;
  for (let turn = 0; turn < 100_000; turn++) sum += table.get(turn & 15);
  kept.sum = sum;
  return performance.now() - start;
}

/** Milliseconds that the fixed loop takes just now. */
export function pace() {
  return Array.from({ length: 15 }, timeLoop).sort((a, b) => a - b)[7];
}

export function isCalm(present, best) {
  return present <= best * TOLERANCE;
}

/** Waits until the machine is calm, or patience runs out, and gives the pace then. */
export function awaitCalm(best) {
  const deadline = performance.now() + PATIENCE_MS;
  let present = pace();
  while (!isCalm(present, best) && performance.now() < deadline) present = pace();
  return present;
}

/** The best pace in a few seconds. */
export function bestPace() {
  const deadline = performance.now() + 6 * PATIENCE_MS;
  let best = Infinity;
  while (performance.now() < deadline) best = Math.min(best, pace());
  return best;
}
