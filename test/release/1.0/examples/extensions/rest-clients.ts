import { qualifier, Singleton } from 'sinter';
import { AfterBeanDiscovery, defineExtension, ProcessInjectionPoint } from 'sinter/spi';

/** Names the resource that an injected `RestClient` is for. */
export const Resource = qualifier<string>('Resource');

export class RestClient {
  constructor(readonly resource: string) {}

  urlOf(id: string): string {
    return `/api/${this.resource}/${encodeURIComponent(id)}`;
  }
}

/** Generates one client for each resource that the application injects. */
export const restClients = defineExtension('rest-clients', (on) => {
  const resources = new Set<string>();

  on(
    ProcessInjectionPoint,
    ({ injectionPoint }) => {
      for (const { type, value } of injectionPoint.qualifiers) {
        if (type === Resource) resources.add(value as string);
      }
    },
    { type: RestClient },
  );

  on(AfterBeanDiscovery, (event) => {
    for (const resource of resources) {
      event
        .addBean()
        .addType(RestClient)
        .addQualifier(Resource(resource))
        .scope(Singleton)
        .produceWith(() => new RestClient(resource));
    }
  });
});
