import { Bootstrap } from 'sinter';

await using container = await new Bootstrap().scan('beans').initialize();
console.log(container.beanManager.getBeansByName('greeter').length);
