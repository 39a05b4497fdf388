import type { VNode } from 'preact';
import type { ObserverModel } from '../../../model/types.js';
import { isProbes, model, sortedBeans } from '../data.js';
import { formatPlace, groupBy, matches } from '../format.js';
import {
  Badge,
  BeanLinks,
  Chips,
  Delivery,
  Empty,
  Heading,
  NoMatch,
  ObserverLink,
  Place,
  Provenance,
  Search,
  Table,
  Tick,
  useFirst,
  type ViewProps,
} from '../widgets.js';

const MAX_ROWS = 200;
const MAX_FIRERS = 3;

const firersByObserver = groupBy(sortedBeans, (bean) => bean.injectionPoints.flatMap((point) => point.observers ?? []));

export function ObserverTable({ observers }: { observers: readonly ObserverModel[] }): VNode {
  return (
    <Table columns={['Observer', 'Observes', 'Fired by', 'Delivery', 'Priority']}>
      {observers.map((observer) => (
        <tr key={observer.id}>
          <td>
            {observer.bean === undefined ? observer.id : <ObserverLink id={observer.id} />}
            <div>
              <Place at={observer.place} />
            </div>
            <Provenance changes={observer.provenance} />
          </td>
          <td>
            <Chips items={[...observer.types, ...observer.qualifiers]} />
          </td>
          <td>
            <BeanLinks ids={(firersByObserver.get(observer.id) ?? []).map(({ id }) => id)} limit={MAX_FIRERS} />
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
  const offered = model.observers.filter((observer) => params.has('own') || !isProbes(observer));
  const found = offered.filter(({ id, place, types, qualifiers }) =>
    matches(params.get('q'), [id, formatPlace(place), ...types, ...qualifiers]),
  );
  const [shown, more] = useFirst(found, MAX_ROWS);
  return (
    <>
      <Heading title="Observers">
        <Search params={params} label="Search observers" />
        {model.observers.some(isProbes) && <Tick params={params} name="own" label="Probe's own" />}
      </Heading>
      <p class="muted">In delivery order: synchronous before asynchronous, then by ascending priority.</p>
      <div class="card scroll">
        {found.length > 0 && <ObserverTable observers={shown} />}
        {more}
        {offered.length === 0 && <Empty>No bean has a method with @Observes or @ObservesAsync.</Empty>}
        {offered.length > 0 && found.length === 0 && <NoMatch noun="observer" />}
      </div>
    </>
  );
}
