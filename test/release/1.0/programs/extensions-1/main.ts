import { annotation, Bootstrap, Singleton } from 'sinter';
import { defineExtension, ProcessAnnotatedType } from 'sinter/spi';

const Shared = annotation('Shared', { requires: 'sharing' });

const sharing = defineExtension('sharing', (on) => {
  on(ProcessAnnotatedType, (event) => event.configureAnnotatedType().add(Singleton()), { withAnnotations: [Shared] });
});

@Shared()
class Catalog {}

await using container = await new Bootstrap().beanClasses(Catalog).extensions(sharing).initialize();
console.log(container.get(Catalog) === container.get(Catalog));
