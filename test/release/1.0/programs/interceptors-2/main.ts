import { Bootstrap, interceptorBinding } from 'sinter';
import { AfterBeanDiscovery } from 'sinter/spi';

const Traced = interceptorBinding('Traced');

@Traced()
class Geometry {
  square(side: number): number {
    return this.rectangle(side, side);
  }

  rectangle(width: number, height: number): number {
    return width * height;
  }
}

await using container = await new Bootstrap()
  .beanClasses(Geometry)
  .observe(AfterBeanDiscovery, (event) => {
    event
      .addInterceptor()
      .addBinding(Traced())
      .intercept((context) => {
        console.log(`${String(context.method)}(${context.args.join(', ')})`);
        return context.proceed();
      });
  })
  .initialize();
container.get(Geometry).square(4);
