import type { VNode } from 'preact';
import type { ScopeActivity } from '../../protocol.js';
import { count, matches } from '../format.js';
import { BeanLink, Empty, Heading, Scope, Search, Table, type ViewProps } from '../widgets.js';

function ContextCard({ context }: { context: ScopeActivity }): VNode {
  const live = context.beans.reduce((sum, bean) => sum + (bean.live ?? 0), 0);
  return (
    <section class="card context" aria-label={context.scope}>
      <header>
        <Scope name={context.scope} />
        <span class="muted">
          {context.beans[0]?.live === undefined ? 'owned by whoever injected them' : count(live, 'live instance')}
        </span>
      </header>
      <Table columns={['Bean', 'Contexts', 'Live', 'Created']}>
        {context.beans.map((bean) => (
          <tr key={bean.bean}>
            <td>
              <BeanLink id={bean.bean} />
              {bean.values?.map((value) => (
                <pre class="muted">{value}</pre>
              ))}
            </td>
            <td class="muted">
              {bean.contexts.map((id) => `#${id}`).join(' ')}
              {bean.contexts.length < (bean.live ?? 0) && ' …'}
            </td>
            <td class="number">{bean.live ?? '–'}</td>
            <td class="number muted">{bean.created}</td>
          </tr>
        ))}
      </Table>
    </section>
  );
}

export function InstancesView({ params, activity }: ViewProps): VNode {
  const found = (activity?.contexts ?? [])
    .map((context) => ({
      ...context,
      beans: context.beans.filter(({ bean }) => matches(params.get('q'), [bean, context.scope])),
    }))
    .filter((context) => context.beans.length > 0);
  return (
    <>
      <Heading title="Instances">
        <Search params={params} label="Search instances" />
      </Heading>
      <div class="tiles">
        {found.map((context) => (
          <ContextCard key={context.scope} context={context} />
        ))}
      </div>
      {found.length === 0 && <Empty>No such instance has been created yet.</Empty>}
    </>
  );
}
