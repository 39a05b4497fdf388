import { Bootstrap, Inject, Singleton } from 'sinter';
import { config, ConfigProperty } from 'sinter/config';

@Singleton()
class Pool {
  @Inject(String) @ConfigProperty({ name: 'db.url' }) url!: string;
  @Inject(Number) @ConfigProperty({ name: 'db.max-size' }) size!: number;
  @Inject(Boolean) @ConfigProperty({ name: 'db.trace', defaultValue: false }) trace!: boolean;
}

await using container = await new Bootstrap()
  .beanClasses(Pool)
  .extensions(config({ files: ['app.yaml'], env: { DB_MAX_SIZE: '25' } }))
  .initialize();

const { url, size, trace } = container.get(Pool);
console.log(url, size, trace);
