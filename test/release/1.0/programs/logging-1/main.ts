import { Bootstrap, Inject } from 'sinter';
import { Logger, logging } from 'sinter/logging';

@Inject(Logger)
class Backup {
  constructor(private readonly log: Logger) {}

  run(): void {
    this.log.info('copied %d files', 12);
  }
}

await using container = await new Bootstrap().beanClasses(Backup).extensions(logging()).initialize();
container.get(Backup).run();
