// One contender in a process of its own. Each message is a number of events to fire and to handle, or 'weigh'.
import { AsyncLocalStorage } from 'node:async_hooks';
import { Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';

const name = process.argv[2];
const [port, concurrency] = process.argv.slice(3).map(Number);
const connection = { host: '127.0.0.1', port };
let hear;

const contenders = {
  // It gets the settings that Sinter gives its own queues and workers.
  BullMQ() {
    const queue = new Queue(name, { connection, streams: { events: { maxLen: 1000 } } });
    new Worker(name, async () => hear(), { connection, concurrency, removeOnComplete: { count: 0 } });
    return (id) => queue.add('order.placed', { id, at: new Date() });
  },
  // A delivery's request needs it, and on Node 20 its first use slows every promise of the process.
  'BullMQ with AsyncLocalStorage'() {
    return new AsyncLocalStorage().run(true, () => contenders.BullMQ());
  },
  async Sinter() {
    const { bullmqEngine } = await import('sinter/durable');
    const { openShop } = await import('./shop.js');
    return (await openShop(bullmqEngine({ connection }), concurrency, () => hear())).fire;
  },
};
const fire = await contenders[name]();
const inspector = new Redis(connection);

async function microsecondsOfRedis() {
  const seconds = [...(await inspector.info('cpu')).matchAll(/used_cpu_(?:sys|user):([\d.]+)/g)];
  return seconds.reduce((sum, [, figure]) => sum + figure * 1e6, 0);
}

async function runRound(events) {
  let [fired, heard] = [0, 0];
  const allHeard = new Promise((resolve) => (hear = () => ++heard === events && resolve()));
  const lane = async () => {
    while (fired < events) await fire(fired++);
  };
  const before = await microsecondsOfRedis();
  const [started, usage] = [performance.now(), process.cpuUsage()];
  await Promise.all([allHeard, ...Array.from({ length: concurrency }, lane)]);
  const [elapsed, { user, system }] = [performance.now() - started, process.cpuUsage(usage)];
  return { elapsed, cpu: user + system, redisCpu: (await microsecondsOfRedis()) - before };
}

async function weigh() {
  const redis = Number(/used_memory:(\d+)/.exec(await inspector.info('memory'))[1]);
  globalThis.gc();
  return { heap: process.memoryUsage().heapUsed, redis };
}

process.on('message', async (events) => process.send(await (events === 'weigh' ? weigh() : runRound(events))));
process.on('disconnect', () => process.exit());
process.send('ready');
