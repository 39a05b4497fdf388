import { fork } from 'node:child_process';
import { once } from 'node:events';
import { startRedis } from '../../test/support/servers.js';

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

/** Gives the rounds of bare BullMQ and of Sinter after the warm-up, and Sinter's memory at three points. */
export async function compare({ concurrency, rounds, warmUp, events }) {
  // Without persistence Redis is at its fastest, which shows Sinter's own cost the most.
  const redis = await startRedis([]);
  const pair = await Promise.all(['BullMQ', 'Sinter'].map((name) => startContender(name, redis.port, concurrency)));
  const [bare, sinter] = pair;
  const marks = [];
  for (let round = 1; round <= rounds; round++) {
    // They take turns, so that a slow spell of the machine hits both.
    for (const contender of round % 2 ? pair : pair.toReversed()) contender.rounds.push(await contender.ask(events));
    if ([warmUp, rounds / 2, rounds].includes(round)) {
      // Weighing collects garbage, so both get it.
      await bare.ask('weigh');
      marks.push({ events: round * events, ...(await sinter.ask('weigh')) });
    }
  }
  await Promise.all(pair.map(({ stop }) => stop()));
  await redis.remove();
  return { bare: bare.rounds.slice(warmUp), sinter: sinter.rounds.slice(warmUp), marks };
}
