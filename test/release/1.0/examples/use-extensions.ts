// Boots one application with all the example extensions, and prints what the SPI and the monitor say of it.
import { Bootstrap, Implements, Inject, Observes, ObservesAsync, RequestScoped, dep, token } from 'sinter';
import { adoptAsSingleton } from './extensions/adopt-class.js';
import { fallback } from './extensions/fallback.js';
import { constructorInjectionOnly } from './extensions/house-rule.js';
import { Resource, RestClient, restClients } from './extensions/rest-clients.js';
import { stripType } from './extensions/strip-type.js';
import { Connection, DatabaseUrl, Random, syntheticBeans } from './extensions/synthetic-beans.js';
import { timeObservers } from './extensions/time-observers.js';

const Store = token<object>('Store');
const Legacy = token<object>('Legacy');

class Placed {}

@RequestScoped()
class Foreign {}

@Implements(Store, Legacy)
class Memory {}

@Implements(Legacy)
@Inject(dep(RestClient, Resource('orders')))
class Orders {
  constructor(readonly client: RestClient) {}

  @Observes(Placed) note(_event: Placed): void {}
  @ObservesAsync(Placed) async ship(_event: Placed): Promise<void> {}
}

class Sloppy {
  @Inject(Store) store!: object;
}

const application = new Bootstrap()
  .beanClasses(Memory, Orders)
  .value(DatabaseUrl, 'postgres://localhost/shop')
  .extensions(adoptAsSingleton(Foreign), fallback(Store, Memory), constructorInjectionOnly, restClients)
  .extensions(
    stripType(Legacy),
    syntheticBeans,
    timeObservers((method) => console.log('timed', method)),
  );

const { problems } = await application.copy().beanClasses(Sloppy).inspect();
console.log(problems.map(({ code }) => code));

const container = await application.initialize();
const { beanManager, monitor } = container;
for (const bean of beanManager.beans.filter(({ kind }) => kind !== 'built-in')) {
  const changes = beanManager.deployment.provenance(bean).map(({ extension, action }) => `${action} by ${extension}`);
  console.log(bean.kind, bean.scope.name, bean.types.map(({ name }) => name).join(), bean.source, changes);
}
console.log(beanManager.deployment.exclusions.map(({ subject }) => subject));

monitor.on('created', ({ bean }) => console.log('created', bean.types[0]!.name));
monitor.on('delivered', ({ event, observers }) => event instanceof Placed && console.log('heard by', observers.length));

console.log(container.get(Orders).client.urlOf('a b'), typeof container.get(Number, Random()));
console.log(container.get(Foreign) === container.get(Foreign), container.get(Store));
await container.emitter().fireAsync(new Placed());
const connection = beanManager.unwrap(container.get(Connection));
await container.close();
console.log(connection.url, connection.open);
