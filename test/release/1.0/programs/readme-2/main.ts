import { Bootstrap, Singleton, token } from 'sinter';
import { AfterBeanDiscovery, ProcessAnnotatedType, defineExtension } from 'sinter/spi';

const Repositories = token<string[]>('Repositories');

const repositories = defineExtension('repositories', (on) => {
  const names: string[] = [];
  on(ProcessAnnotatedType, (event) => {
    const { name } = event.annotatedType.class;
    if (!name.endsWith('Repository')) return;
    event.configureAnnotatedType().add(Singleton());
    names.push(name);
  });
  on(AfterBeanDiscovery, (event) => {
    event
      .addBean()
      .addType(Repositories)
      .produceWith(() => names);
  });
});

class UserRepository {}

await using container = await new Bootstrap().beanClasses(UserRepository).extensions(repositories).initialize();
console.log(container.get(Repositories), container.get(UserRepository) === container.get(UserRepository));
