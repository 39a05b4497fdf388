import { defaults } from 'sinter/defaults';
import { Greeter, library } from './library';

void library
  .extensions(defaults())
  .initialize()
  .then((container) => console.log(container.get(Greeter).greeting));
