// Injected members whose type is a type parameter.
import { Bootstrap, Inject, token, type Token } from 'sinter';

function holderOf<V>(type: Token<V>) {
  class Holder {
    @Inject(type) value!: V;
  }
  return Holder;
}

class Clock {}

export class Repository<V> {
  @Inject() reflected!: V;
  @Inject(token<any>('Anything')) untyped!: V;
  @Inject(Clock) either!: V | Clock;
}

const Greeting = token<string>('Greeting');
const Holder = holderOf(Greeting);
await using container = await new Bootstrap().beanClasses(Holder).value(Greeting, 'hello').initialize();
console.log(container.get(Holder).value);
