import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { embeddedEngine } from 'sinter/durable';
import { openShop } from './shop.js';

/** Milliseconds from `fireAsync` to the observer, for events that each find the worker idle. */
export async function measureLatency(events) {
  const folder = await mkdtemp(join(tmpdir(), 'sinter-latency-'));
  let hear;
  const { container, fire } = await openShop(embeddedEngine(folder), 1, () => hear(performance.now()));
  const latencies = [];
  for (let id = 0; id <= events; id++) {
    await sleep(100);
    const heard = new Promise((resolve) => (hear = resolve));
    const fired = performance.now();
    await fire(id);
    latencies.push((await heard) - fired);
  }
  await container.close();
  await rm(folder, { recursive: true });
  // The first event pays for compiling WebAssembly and planning statements.
  return latencies.slice(1);
}
