import { Bootstrap, scope } from 'sinter';
import { AfterBeanDiscovery, keyedContext } from 'sinter/spi';

const TenantScoped = scope('TenantScoped', { normal: true });

@TenantScoped()
class Quota {
  used = 0;
}

const tenants = keyedContext(TenantScoped, { idleTimeout: 60_000, maxKeys: 1000 });
await using container = await new Bootstrap()
  .beanClasses(Quota)
  .observe(AfterBeanDiscovery, (event) => event.addContext(tenants))
  .initialize();

const quota = container.get(Quota);
const spend = (tenant: string) => tenants.run(tenant, () => ++quota.used);
console.log(spend('north'), spend('north'), spend('south'));
await tenants.end('north');
console.log(spend('north'));
