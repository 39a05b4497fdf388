import type { FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods, RouteOptions } from 'fastify';
import { annotation, Container, type Injectable } from 'sinter';
import { fastifyRequestScope } from 'sinter/http';
import { AfterDeploymentValidation, type Bean, defineExtension, type Extension, ProcessBean } from 'sinter/spi';

/** Serves a URL with a method. It gets the request, the reply, and then the `dependencies`. */
export const Route = annotation('Route', {
  requires: 'routes',
  repeatable: true,
  from: (method: HTTPMethods, url: string, ...dependencies: Injectable[]) => ({ method, url, dependencies }),
});

/** Adds each `@Route` method of a bean to the server, in a request context. */
export function routes(server: FastifyInstance): Extension {
  return defineExtension('routes', (on) => {
    const found: { bean: Bean; route: RouteOptions }[] = [];

    on(ProcessBean, (event) => {
      for (const member of event.annotatedType?.methods ?? []) {
        for (const { value } of member.getAll(Route)) {
          const handler = event.createInvoker<[FastifyRequest, FastifyReply]>(member, {
            lookUpInstance: true,
            lookUpArguments: Object.fromEntries(value.dependencies.map((dependency, i) => [i + 2, dependency])),
          });
          found.push({ bean: event.bean, route: { method: value.method, url: value.url, handler } });
        }
      }
    });

    on(AfterDeploymentValidation, async (_, manager) => {
      if (manager.validating) return;
      await server.register(fastifyRequestScope(manager.createInstance().select(Container).get()));
      // Another extension may have vetoed a bean since.
      const enabled = new Set(manager.beans);
      for (const { bean, route } of found) if (enabled.has(bean)) server.route(route);
    });
  });
}
