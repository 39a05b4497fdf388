import { Bootstrap, Inject, Produces, Singleton } from 'sinter';
import { setTimeout } from 'node:timers/promises';

class Database {
  constructor(readonly state: string) {}
}

class Databases {
  @Produces(Database)
  @Singleton()
  async connect() {
    await setTimeout(10);
    return new Database('connected');
  }
}

@Inject(Database)
class Orders {
  constructor(readonly database: Database) {}
}

await using container = await new Bootstrap().beanClasses(Databases, Orders).initialize();
console.log(container.get(Orders).database.state);
