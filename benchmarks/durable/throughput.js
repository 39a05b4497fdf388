import { fork } from 'node:child_process';
import { once } from 'node:events';
import { startRedis } from '../../test/support/servers.js';

const NAMES = ['BullMQ', 'BullMQ with AsyncLocalStorage', 'Sinter'];

async function startContender(name, port, concurrency) {
  const options = { execArgv: ['--expose-gc'] };
  const child = fork(new URL('contender.js', import.meta.url), [name, port, concurrency], options);
  child.on('exit', (code) => code && process.exit(code));
  await once(child, 'message');
  const ask = async (question) => {
    child.send(question);
    return (await once(child, 'message'))[0];
  };
  return { ask, rounds: [], stop: async () => child.kill() && once(child, 'exit') };
}

/** Gives each contender's rounds after the warm-up, and Sinter's memory at three points. */
export async function compare({ concurrency, rounds, warmUp, events }) {
  // Without persistence Redis is at its fastest, which shows Sinter's own cost the most.
  const redis = await startRedis([]);
  const all = await Promise.all(NAMES.map((name) => startContender(name, redis.port, concurrency)));
  const marks = [];
  for (let round = 1; round <= rounds; round++) {
    // They take turns, so that a slow spell of the machine hits all.
    for (const contender of round % 2 ? all : all.toReversed()) contender.rounds.push(await contender.ask(events));
    if ([warmUp, rounds / 2, rounds].includes(round)) {
      // Weighing collects garbage, so all get it.
      const weights = await Promise.all(all.map(({ ask }) => ask('weigh')));
      marks.push({ events: round * events, ...weights.at(-1) });
    }
  }
  await Promise.all(all.map(({ stop }) => stop()));
  await redis.remove();
  return { results: Object.fromEntries(all.map(({ rounds }, index) => [NAMES[index], rounds.slice(warmUp)])), marks };
}
