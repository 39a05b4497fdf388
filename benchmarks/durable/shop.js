import { Bootstrap, ObservesAsync, Singleton, annotate } from 'sinter';
import { Durable, DurableEvent, durable } from 'sinter/durable';

/** Starts an application with one durable observer, which calls `hear`. */
export async function openShop(engine, concurrency, hear) {
  class OrderPlaced {
    constructor(id) {
      this.id = id;
      this.at = new Date();
    }
  }
  class Mail {
    async send() {
      hear();
    }
  }
  annotate(OrderPlaced, [DurableEvent('order.placed')]);
  annotate(Mail, [Singleton()], { send: [ObservesAsync(OrderPlaced), Durable('mail', { concurrency })] });
  const container = await new Bootstrap().beanClasses(Mail).extensions(durable({ engine })).initialize();
  const emitter = container.emitter(OrderPlaced);
  return { container, fire: (id) => emitter.fireAsync(new OrderPlaced(id)) };
}
