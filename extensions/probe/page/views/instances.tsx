import type { VNode } from 'preact';
import type { ScopeActivity } from '../../protocol.js';
import { beansById, isProbes } from '../data.js';
import { byName, count, matches } from '../format.js';
import {
  BeanLink,
  Empty,
  Heading,
  NO_ANSWER_YET,
  NoMatch,
  Scope,
  Search,
  Table,
  useFirst,
  type ViewProps,
} from '../widgets.js';

const MAX_ROWS = 50;

function ContextCard({ context }: { context: ScopeActivity }): VNode {
  const live = context.beans.reduce((sum, bean) => sum + (bean.live ?? 0), 0);
  const [shown, more] = useFirst(context.beans, MAX_ROWS);
  return (
    <section class="card context" aria-label={context.scope}>
      <header>
        <Scope name={context.scope} />
        <span class="muted">
          {context.beans[0]?.live === undefined ? 'owned by whoever injected them' : count(live, 'live instance')}
        </span>
      </header>
      <Table columns={['Bean', 'Contexts', 'Live', 'Created']}>
        {shown.map((bean) => (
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
      {more}
    </section>
  );
}

function narrowed(
  contexts: readonly ScopeActivity[],
  keeps: (bean: string, scope: string) => boolean,
): ScopeActivity[] {
  return contexts
    .map(({ scope, beans }) => ({
      scope,
      beans: beans.filter(({ bean }) => keeps(bean, scope)).sort((a, b) => byName(a.bean, b.bean)),
    }))
    .filter(({ beans }) => beans.length > 0);
}

export function InstancesView({ params, activity }: ViewProps): VNode {
  const offered = narrowed(activity?.contexts ?? [], (bean) => !isProbes(beansById.get(bean)));
  const found = narrowed(offered, (bean, scope) => matches(params.get('q'), [bean, scope]));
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
      {offered.length === 0 && (
        <Empty>{activity ? 'No bean has been used yet, and beans are created on first use.' : NO_ANSWER_YET}</Empty>
      )}
      {offered.length > 0 && found.length === 0 && <NoMatch noun="instance" />}
    </>
  );
}
