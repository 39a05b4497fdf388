// Sound, but with two things to warn of. It prints, leaves a timer running, and fails if its bean is created.
import {
  annotate,
  AroundInvoke,
  Bootstrap,
  Eager,
  Emitter,
  Inject,
  Interceptor,
  interceptorBinding,
  Singleton,
} from 'sinter';

console.log('loading the application');
setInterval(() => {}, 1000);

class Unheard {}
class Crier {
  constructor() {
    throw new Error('a bean was created');
  }
}
annotate(Crier, [Singleton(), Eager(), Inject(Emitter.of(Unheard))]);

class Forgotten {
  around(context) {
    return context.proceed();
  }
}
annotate(Forgotten, [Interceptor(), interceptorBinding('Audited')()], { around: [AroundInvoke()] });

export default async () => new Bootstrap().beanClasses(Crier, Forgotten);
