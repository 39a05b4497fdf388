// One contender in a process of its own. Each message is a number of events to fire and to handle, or 'weigh'.
import { Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';

const CONCURRENCY = 50;

const [name, port] = process.argv.slice(2);
const connection = { host: '127.0.0.1', port: Number(port) };
let hear;

const contenders = {
  BullMQ() {
    const queue = new Queue('mail', { connection });
    new Worker('mail', async () => hear(), { connection, concurrency: CONCURRENCY });
    return (id) => queue.add('order.placed', { id, at: new Date() }, { removeOnComplete: true });
  },
  async Sinter() {
    const { bullmqEngine } = await import('sinter/durable');
    const { openShop } = await import('./shop.js');
    return (await openShop(bullmqEngine({ connection }), CONCURRENCY, () => hear())).fire;
  },
};
const fire = await contenders[name]();
const inspector = new Redis(connection);

async function runRound(events) {
  let [fired, heard] = [0, 0];
  const allHeard = new Promise((resolve) => (hear = () => ++heard === events && resolve()));
  const lane = async () => {
    while (fired < events) await fire(fired++);
  };
  const [started, usage] = [performance.now(), process.cpuUsage()];
  await Promise.all([allHeard, ...Array.from({ length: CONCURRENCY }, lane)]);
  const [elapsed, { user, system }] = [performance.now() - started, process.cpuUsage(usage)];
  return { elapsed, cpu: user + system };
}

async function weigh() {
  const redis = Number(/used_memory:(\d+)/.exec(await inspector.info('memory'))[1]);
  globalThis.gc();
  return { heap: process.memoryUsage().heapUsed, redis };
}

process.on('message', async (events) => process.send(await (events === 'weigh' ? weigh() : runRound(events))));
process.on('disconnect', () => process.exit());
process.send('ready');
