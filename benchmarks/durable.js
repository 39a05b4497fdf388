// Durable events beside bare BullMQ on one Redis, their memory over 120,000 events, and the embedded engine's latency.
// Usage: npm run build && node benchmarks/durable.js [--quick]
import { measureLatency } from './durable/latency.js';
import { compare } from './durable/throughput.js';

const quick = process.argv.includes('--quick');
// Rounds are short, so that both of a pair meet the machine in the same state.
const BUSY = { concurrency: 50, rounds: quick ? 12 : 120, warmUp: quick ? 4 : 20, events: 1000 };
/** Each event waits for the one before it, and no two share a system call. */
const SERIAL = { concurrency: 1, rounds: quick ? 20 : 160, warmUp: quick ? 6 : 40, events: 300 };

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
const median = (values) => quantile(values, 0.5);
const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(1)} MB`;
const verdict = (met, target) => console.log(`  ${met ? 'met' : 'MISSED'}: ${target}\n`);

const COSTS = {
  'the wall clock': ({ elapsed }) => elapsed,
  "the process's CPU time": ({ cpu }) => cpu,
  "that and Redis's": ({ cpu, redisCpu }) => cpu + redisCpu,
};

async function reportThroughput(plan) {
  const { results, marks } = await compare(plan);
  const { concurrency, events } = plan;
  const ratiosOf = (rounds, cost) => results.BullMQ.map((bare, index) => cost(bare) / cost(rounds[index]));
  console.log(`throughput: ${concurrency} at a time, median of ${results.BullMQ.length} rounds of ${events} events`);
  for (const [name, rounds] of Object.entries(results)) {
    const each = (figure) => median(rounds.map((round) => round[figure] / events));
    const cpu = `${Math.round(each('cpu'))} µs of CPU time each in the process, ${Math.round(each('redisCpu'))} µs in Redis`;
    console.log(`  ${name}: ${Math.round(1000 / each('elapsed'))} events/s, ${cpu}`);
    for (const [by, cost] of name === 'BullMQ' ? [] : Object.entries(COSTS)) {
      const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => quantile(ratiosOf(rounds, cost), share).toFixed(2));
      console.log(`    ${middle} times bare BullMQ by ${by} (quartiles ${low} and ${high})`);
    }
  }
  const ratio = median(ratiosOf(results.Sinter, COSTS['the wall clock']));
  verdict(ratio >= 0.8, 'at least 0.8 times bare BullMQ by the wall clock');
  return marks;
}

const marks = await reportThroughput(BUSY);
await reportThroughput(SERIAL);

console.log("memory: Sinter's heap after a collection, and Redis's memory");
for (const { events, heap, redis } of marks)
  console.log(`  after ${events} events  ${megabytes(heap)}, ${megabytes(redis)}`);
const growth = Math.max(...['heap', 'redis'].map((figure) => marks.at(-1)[figure] - marks[0][figure]));
verdict(growth < 2 ** 20, 'each grows by less than 1 MB');

const latencies = await measureLatency(quick ? 3 : 40);
console.log(`latency: from fireAsync to an idle observer on the embedded engine, ${latencies.length} events`);
console.log(`  median ${median(latencies).toFixed(1)} ms, slowest ${Math.max(...latencies).toFixed(1)} ms`);
verdict(Math.max(...latencies) <= 100, 'within 100 ms');
