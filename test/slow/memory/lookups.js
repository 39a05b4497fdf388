import { annotate, Bootstrap, Inject, Instance, PreDestroy, Singleton } from 'sinter';
import { ballast } from './ballast.js';

const LOOKUPS = 1_000_000;
const counts = { plain: 0, dropped: 0, destroyed: 0 };

class Plain {
  data = ballast(200);
}
class Resource {
  data = ballast(200);
  release() {
    counts.destroyed++;
  }
}
class Owner {}
annotate(Resource, [], { release: [PreDestroy()] });
annotate(Owner, [Singleton()], { plains: [Inject(Instance.of(Plain))], resources: [Inject(Instance.of(Resource))] });

const container = await new Bootstrap().beanClasses(Plain, Resource, Owner).initialize();
const { plains, resources } = container.get(Owner);

// A long-lived Instance does not retain what has nothing to destroy.
for (let lookup = 0; lookup < LOOKUPS; lookup++) if (plains.get() instanceof Plain) counts.plain++;
// What the container hands out belongs to the caller, who may just drop it. This loop never yields.
for (let lookup = 0; lookup < LOOKUPS; lookup++) if (container.get(Resource) instanceof Resource) counts.dropped++;
// An Instance lets go of what it has destroyed.
for (let lookup = 0; lookup < LOOKUPS; lookup++) await resources.destroy(resources.get());

console.log(JSON.stringify(counts));
await container.close();
