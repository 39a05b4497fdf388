import assert from 'node:assert/strict';
import { annotate, Bootstrap, ObservesAsync, Singleton } from 'sinter';
import { bullmqEngine, Durable, durable, DurableEvent } from 'sinter/durable';
import { test } from 'uvu';
import { ask, probed } from '../../extensions/probe-support.js';
import { hasRedis, startRedis } from '../../support/servers.js';
import { pageTest } from './chromium.js';
import { shows } from './probe-pages.js';

class OrderPlaced {
  card = 'secret-card';
}
annotate(OrderPlaced, [DurableEvent('order.placed')]);

class Mail {
  send() {
    throw new Error('<b id="bold">mailbox full');
  }
}
annotate(Mail, [Singleton()], { send: [ObservesAsync(OrderPlaced), Durable('mail', { retries: 0 })] });

const shop = (connection, options) =>
  new Bootstrap()
    .beanClasses(Mail)
    .extensions(durable({ engine: bullmqEngine({ connection }), ...options }))
    .onError(() => {});

const whereInstalled = hasRedis() ? pageTest : (title) => test.skip(title);

whereInstalled('the durable view shows what is waiting, what is dead, and when the broker is away', async (page) => {
  const redis = await startRedis();
  await using _ = { [Symbol.asyncDispose]: redis.remove };
  await using producer = await probed({}, shop(redis.url, { work: false, storeTimeout: 5000 }));
  await page.goto(`${producer.url}#/durable`);
  await shows(page, '.empty', 'No event has used up its retries');
  for (let order = 0; order < 2; order++) await producer.container.emitter().fireAsync(new OrderPlaced());
  await shows(page, '[aria-label=Queues] tr', /^mailMail\.send\(\)200$/);

  await using worker = await probed({ showValues: true }, shop(redis.url, {}));
  await shows(page, '[aria-label=Queues] tr', /^mailMail\.send\(\)002$/);
  await shows(page, '[aria-label="Dead letters"] tr', /order\.placed.*mail1<b id="bold">mailbox full/);
  assert.doesNotMatch((await ask(`${producer.url}api/durable`)).body, /secret-card/);
  assert.match((await ask(`${worker.url}api/durable`)).body, /secret-card/);
  await worker.container.close();

  await redis.crash();
  await shows(page, '.error', 'The engine did not answer');
  await shows(page, '[role=status]', 'Live');
});

test.run();
