// Lists of objects that have the name of a variable which every shell sets.
import { Bootstrap } from 'sinter';
import { Config, config } from 'sinter/config';

const env = { USER: 'root', PATH: '/bin', USER_1__NAME: 'grace' };
await using container = await new Bootstrap().extensions(config({ files: ['app.yaml'], env })).initialize();
console.log(['user[0].name', 'user[1].name', 'path[0].to'].map((key) => container.get(Config).get(key)));
