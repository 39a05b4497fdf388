import { Greeter } from './commonjs/library.js';
import application from './mixed-app.js';

const container = await application.initialize();
console.log(container.get(Greeter).greeting);
