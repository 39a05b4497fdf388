import { pino } from 'pino';
import { Bootstrap } from 'sinter';
import { Logger, logging } from 'sinter/logging';

const root = pino();

await using container = await new Bootstrap()
  .extensions(logging({ create: (name) => root.child({ name }) }))
  .initialize();
container.get(Logger).info({ port: 8080 }, 'listening');
