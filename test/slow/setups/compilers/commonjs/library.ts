import { Bootstrap, Implements, Singleton, token } from 'sinter';
import { DefaultBean } from 'sinter/defaults';

export const Greeter = token<{ greeting: string }>('Greeter');

@Singleton()
@DefaultBean()
@Implements(Greeter)
class English {
  greeting = 'hello';
}

export const library = new Bootstrap().beanClasses(English);
