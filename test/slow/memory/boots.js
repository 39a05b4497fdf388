import {
  annotate,
  ApplicationScoped,
  Bootstrap,
  Inject,
  interceptorBinding,
  ObservesAsync,
  PreDestroy,
  RequestScoped,
  scope,
} from 'sinter';
import { AfterBeanDiscovery, defineExtension, keyedContext } from 'sinter/spi';
import { ballast } from './ballast.js';

const counts = { created: 0, destroyed: 0 };
const Traced = interceptorBinding('Traced');
const TenantScoped = scope('TenantScoped', { normal: true });

class Cache {
  data = ballast(250_000);
  id = ++counts.created;
  refresh() {}
  release() {
    counts.destroyed++;
  }
}
class Tenant {}
class Visit {}
annotate(Cache, [ApplicationScoped(), Traced()], { refresh: [ObservesAsync(Date)], release: [PreDestroy()] });
annotate(Tenant, [TenantScoped()], { cache: [Inject(Cache)] });
annotate(Visit, [RequestScoped()], { tenant: [Inject(Tenant)] });

for (let round = 0; round < 1000; round++) {
  const tenants = keyedContext(TenantScoped, { idleTimeout: 3_600_000 });
  const extension = defineExtension('tenants', (on) => {
    on(AfterBeanDiscovery, (event) => {
      event.addContext(tenants);
      event
        .addInterceptor()
        .addBinding(Traced())
        .intercept((context) => context.proceed());
    });
  });
  // Unlike a destroyed bean, a value stays reachable for as long as any part of its container does.
  const container = await new Bootstrap()
    .beanClasses(Cache, Tenant, Visit)
    .value(Array, ballast(250_000))
    .extensions(extension)
    .closeOnSignals()
    .initialize();
  await tenants.run('tenant', () => container.runInRequest(() => container.get(Visit).tenant.cache.refresh()));
  await container.emitter().fireAsync(new Date(), { timeout: 3_600_000 });
  await container.close();
}

console.log(JSON.stringify(counts));
