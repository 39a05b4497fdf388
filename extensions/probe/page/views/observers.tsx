import type { VNode } from 'preact';
import type { ObserverModel } from '../../../model/types.js';
import { model } from '../data.js';
import { matches } from '../format.js';
import { link } from '../route.js';
import { Badge, Chips, Delivery, Empty, Heading, Provenance, Search, Table, type ViewProps } from '../widgets.js';

export function ObserverTable({ observers }: { observers: readonly ObserverModel[] }): VNode {
  return (
    <Table columns={['Observer', 'Observes', 'Delivery', 'Priority']}>
      {observers.map((observer) => (
        <tr>
          <td>
            {observer.bean === undefined ? (
              observer.id
            ) : (
              <a href={link('beans', { bean: observer.bean })}>{observer.id}</a>
            )}
            <Provenance changes={observer.provenance} />
          </td>
          <td>
            <Chips items={[...observer.types, ...observer.qualifiers]} />
          </td>
          <td>
            <Delivery async={observer.async} />{' '}
            {observer.reception !== 'always' && <Badge tone="amber">{observer.reception}</Badge>}
          </td>
          <td class="number">{observer.priority}</td>
        </tr>
      ))}
    </Table>
  );
}

export function ObserversView({ params }: ViewProps): VNode {
  const found = model.observers.filter(({ id, types, qualifiers }) =>
    matches(params.get('q'), [id, ...types, ...qualifiers]),
  );
  return (
    <>
      <Heading title="Observers">
        <Search params={params} label="Search observers" />
      </Heading>
      <p class="muted">In delivery order: synchronous before asynchronous, then by ascending priority.</p>
      <div class="card scroll">
        {found.length > 0 ? <ObserverTable observers={found} /> : <Empty>No observer matches.</Empty>}
      </div>
    </>
  );
}
