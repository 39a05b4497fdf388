// Legacy decorators with metadata: parameters are annotated, and class types are left out.
import { Bootstrap, Inject, Observes, Produces, Singleton, qualifier } from 'sinter';

const Debug = qualifier('Debug');

class Logger {
  constructor(readonly level: string) {}
}

class Order {
  id = 7;
}

@Singleton()
class Loggers {
  @Produces(Logger) @Debug() debug(): Logger {
    return new Logger('debug');
  }
}

@Singleton()
class Audit {
  @Inject() loggers!: Loggers;

  constructor(@Debug() private readonly logger: Logger) {}

  record(@Observes() order: Order) {
    console.log(this.logger.level, order.id, this.loggers instanceof Loggers);
  }
}

await using container = await new Bootstrap().beanClasses(Loggers, Audit).initialize();
container.emitter(Order).fire(new Order());
