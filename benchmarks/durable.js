// Durable events beside bare BullMQ on one Redis, their memory over 100,000 events, and the embedded engine's latency.
// Usage: npm run build && node benchmarks/durable.js [--quick]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { startRedis } from '../test/support/servers.js';
import { measureLatency } from './durable/latency.js';

const quick = process.argv.includes('--quick');
const ROUNDS = quick ? 4 : 40;
const EVENTS_A_ROUND = quick ? 200 : 2500;
const WARM_UP_ROUNDS = quick ? 1 : 4;
/** After this long only Sinter goes on, so that a slow machine still reaches 100,000 events soon. */
const TIME_FOR_PAIRS = 60_000;

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(1)} MB`;
const verdict = (met, target) => console.log(`  ${met ? 'met' : 'MISSED'}: ${target}\n`);

async function startContender(name, port) {
  const child = fork(new URL('durable/contender.js', import.meta.url), [name, port], { execArgv: ['--expose-gc'] });
  child.on('exit', (code) => code && process.exit(code));
  await once(child, 'message');
  const rounds = [];
  const ask = async (question) => {
    child.send(question);
    return (await once(child, 'message'))[0];
  };
  const runRound = async () => rounds.push(await ask(EVENTS_A_ROUND));
  return { name, rounds, runRound, weigh: () => ask('weigh'), stop: () => child.kill() && once(child, 'exit') };
}

// Without persistence Redis is at its fastest, which shows Sinter's own cost the most.
const redis = await startRedis([]);
const [bare, sinter] = await Promise.all(['BullMQ', 'Sinter'].map((name) => startContender(name, redis.port)));
const started = performance.now();
const marks = [];
// They take turns, so that a slow spell of the machine hits both.
for (let round = 0; round < ROUNDS; round++) {
  const isPaired = round <= WARM_UP_ROUNDS || performance.now() - started < TIME_FOR_PAIRS;
  for (const contender of !isPaired ? [sinter] : round % 2 ? [bare, sinter] : [sinter, bare])
    await contender.runRound();
  if ([WARM_UP_ROUNDS, ROUNDS / 2, ROUNDS].includes(round + 1)) {
    const [, weights] = [await bare.weigh(), await sinter.weigh()];
    marks.push({ round: round + 1, ...weights });
  }
}
await Promise.all([bare.stop(), sinter.stop()]);
await redis.remove();

const paired = ({ rounds }) => rounds.slice(WARM_UP_ROUNDS, bare.rounds.length);
const median = (contender, figure) => quantile(paired(contender).map(figure), 0.5);
console.log(
  `throughput: fired and handled in one process, median of ${paired(bare).length} rounds of ${EVENTS_A_ROUND}`,
);
for (const contender of [bare, sinter]) {
  const rate = median(contender, ({ elapsed }) => (EVENTS_A_ROUND / elapsed) * 1000);
  const cpu = median(contender, (round) => round.cpu / EVENTS_A_ROUND);
  console.log(
    `  ${contender.name}  ${Math.round(rate)} events/s, ${Math.round(cpu)} µs of the process's CPU time each`,
  );
}
const ratios = paired(bare).map(({ elapsed }, index) => elapsed / paired(sinter)[index].elapsed);
const [low, ratio, high] = [0.25, 0.5, 0.75].map((share) => quantile(ratios, share));
console.log(`  ratio   ${ratio.toFixed(2)} (quartiles ${low.toFixed(2)} and ${high.toFixed(2)})`);
verdict(ratio >= 0.8, 'at least 0.8 times bare BullMQ');

console.log("memory: Sinter's heap after a collection, and Redis's memory");
for (const { round, heap, redis } of marks)
  console.log(`  after ${round * EVENTS_A_ROUND} events  ${megabytes(heap)}, ${megabytes(redis)}`);
const growth = Math.max(...['heap', 'redis'].map((figure) => marks.at(-1)[figure] - marks[0][figure]));
verdict(growth < 2 ** 20, 'each grows by less than 1 MB');

const latencies = await measureLatency(quick ? 3 : 40);
console.log(`latency: from fireAsync to an idle observer on the embedded engine, ${latencies.length} events`);
console.log(`  median ${quantile(latencies, 0.5).toFixed(1)} ms, slowest ${Math.max(...latencies).toFixed(1)} ms`);
verdict(Math.max(...latencies) <= 100, 'within 100 ms');
