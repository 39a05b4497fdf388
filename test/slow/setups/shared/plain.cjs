// No compiler at all. It also checks that require() and import reach one and the same copy.
const { Bootstrap, Inject, Singleton, annotate } = require('sinter');
const { DefaultBean, defaults } = require('sinter/defaults');

class Greeting {
  text = 'hello';
}

class Greeter {
  constructor(greeting) {
    this.greeting = greeting;
  }
}

annotate(Greeting, [DefaultBean()]);
annotate(Greeter, [Singleton(), Inject(Greeting)]);

async function main() {
  const container = await new Bootstrap().beanClasses(Greeting, Greeter).extensions(defaults()).initialize();
  const imported = await import('sinter');
  console.log(container.get(Greeter).greeting.text, imported.Container.current() === container);
  await container.close();
}

void main();
