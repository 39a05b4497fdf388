import { pino } from 'pino';
import { Bootstrap, Inject } from 'sinter';
import { Logger, logging } from 'sinter/logging';

@Inject(Logger)
class Importer {
  constructor(private readonly log: Logger) {}

  run(): void {
    this.log.info('imported %d rows', 3);
  }
}

const root = pino();

for (const extension of [logging(), logging({ create: (name) => root.child({ name }) })]) {
  await using container = await new Bootstrap().beanClasses(Importer).extensions(extension).initialize();
  container.get(Importer).run();
}
