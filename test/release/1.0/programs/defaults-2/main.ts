import { Bootstrap, Produces, token } from 'sinter';
import { ConditionalOnBean, ConditionalOnMissingBean, defaults } from 'sinter/defaults';

const DatabaseUrl = token<string>('DatabaseUrl');
const SessionStore = token<string>('SessionStore');

class Sessions {
  @Produces(SessionStore, { inject: [DatabaseUrl] })
  @ConditionalOnBean(DatabaseUrl)
  stored(url: string): string {
    return `sessions in ${url}`;
  }

  @Produces(SessionStore)
  @ConditionalOnMissingBean(DatabaseUrl)
  volatile(): string {
    return 'sessions in memory';
  }
}

await using container = await new Bootstrap()
  .beanClasses(Sessions)
  .value(DatabaseUrl, 'shop.db')
  .extensions(defaults())
  .initialize();
console.log(container.get(SessionStore));
