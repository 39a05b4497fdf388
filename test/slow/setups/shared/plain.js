import { ApplicationScoped, Bootstrap, Observes, annotate } from 'sinter';

class Order {
  id = 7;
}

class Audit {
  record(order) {
    console.log(`order ${order.id}`);
  }
}

annotate(Audit, [ApplicationScoped()], { record: [Observes(Order)] });

const container = await new Bootstrap().beanClasses(Audit).initialize();
container.emitter(Order).fire(new Order());
await container.close();
