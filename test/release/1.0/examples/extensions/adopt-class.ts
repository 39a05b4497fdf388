import { ApplicationScoped, Dependent, RequestScoped, Singleton } from 'sinter';
import { BeforeBeanDiscovery, defineExtension, type Extension } from 'sinter/spi';

/** Adds a class that you don't own, as a singleton whatever built-in scope its author gave it. */
export function adoptAsSingleton(foreign: new (...args: never[]) => object): Extension {
  return defineExtension('adopt-class', (on) => {
    on(BeforeBeanDiscovery, (event) => {
      const type = event.addAnnotatedType(foreign);
      for (const scope of [Dependent, Singleton, ApplicationScoped, RequestScoped]) type.remove(scope);
      type.add(Singleton());
    });
  });
}
