import { all, Bootstrap, Named, token } from 'sinter';
import { plugins } from 'sinter/plugins';

const Greetings = token('Greetings');

const container = await new Bootstrap()
  .extensions(plugins({ directory: 'plugins' }))
  .factory(Greetings, [all(Object, Named('greeting'))], (found) => found)
  .initialize();
console.log(container.get(Greetings)[0].hello);
await container.close();
