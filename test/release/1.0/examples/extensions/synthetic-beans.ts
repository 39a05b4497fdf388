import { ApplicationScoped, qualifier, token } from 'sinter';
import { AfterBeanDiscovery, defineExtension } from 'sinter/spi';

export const Random = qualifier('Random');
export const DatabaseUrl = token<string>('DatabaseUrl');

export class Connection {
  open = true;

  constructor(readonly url: string) {}

  close(): void {
    this.open = false;
  }
}

/** Adds a new random number for each injection, and one shared connection that closes with the container. */
export const syntheticBeans = defineExtension('synthetic-beans', (on) => {
  on(AfterBeanDiscovery, (event) => {
    event
      .addBean()
      .addType(Number)
      .addQualifier(Random())
      .produceWith(() => Math.random());

    event
      .addBean()
      .addType(Connection)
      .scope(ApplicationScoped)
      .produceWith([DatabaseUrl], (url) => new Connection(url))
      .disposeWith((connection) => connection.close());
  });
});
