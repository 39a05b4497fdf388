import { Bootstrap, forward, Implements, Inject, token } from 'sinter';
import { Receipts } from './sound.js';

const Store = token<object>('Store');

@Implements(Store)
class Disk {}

@Implements(Store)
class Memory {}

class Archive {
  @Inject(Store) store!: object;
}

class Hen {
  @Inject(forward(() => Egg)) egg!: object;
}

class Egg {
  @Inject(Hen) hen!: object;
}

export default async () => new Bootstrap().beanClasses(Receipts, Disk, Memory, Archive, Hen, Egg);
