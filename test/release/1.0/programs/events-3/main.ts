import { setTimeout as sleep } from 'node:timers/promises';
import { Bootstrap, DeliveryTimeoutError, EventMetadata, ObservesAsync } from 'sinter';

class Reindex {}

class Search {
  @ObservesAsync(Reindex, { inject: [EventMetadata] })
  async rebuild(_: Reindex, { signal }: EventMetadata): Promise<void> {
    while (!signal.aborted) await sleep(5);
  }
}

await using container = await new Bootstrap().beanClasses(Search).initialize();
try {
  await container.emitter(Reindex).fireAsync(new Reindex(), { timeout: 50 });
} catch (error) {
  if (error instanceof DeliveryTimeoutError) console.log('gave up');
}
