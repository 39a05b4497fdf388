import type { VNode } from 'preact';
import type { FiredEvent } from '../../protocol.js';
import { isProbes, observersById } from '../data.js';
import { formatDuration, formatTime, matches } from '../format.js';
import { link } from '../route.js';
import {
  Chips,
  Delivery,
  Empty,
  Filter,
  Heading,
  NO_ANSWER_YET,
  NoMatch,
  Search,
  Table,
  type ViewProps,
} from '../widgets.js';

const OUTCOMES = new Map<string, (event: FiredEvent) => boolean>([
  ['failed', (event) => event.errors.length > 0],
  ['heard', (event) => event.observers.length > 0],
  ['unheard', (event) => event.observers.length === 0],
]);

function EventRow({ event }: { event: FiredEvent }): VNode {
  return (
    <tr>
      <td class="muted number">{formatTime(event.time)}</td>
      <td>
        <Chips items={[event.type, ...event.qualifiers]} />
        {event.payload !== undefined && <pre class="muted">{event.payload}</pre>}
      </td>
      <td>
        <Delivery async={event.async} />
      </td>
      <td>
        <span class="links">
          {event.observers.map((id) => (
            <a href={link('observers', { q: id })}>{id}</a>
          ))}
        </span>
        {event.observers.length === 0 && <span class="muted">nobody</span>}
        {event.errors.map((error) => (
          <div class="error">{error}</div>
        ))}
      </td>
      <td class="number">{formatDuration(event.duration)}</td>
    </tr>
  );
}

export function EventsView({ params, activity }: ViewProps): VNode {
  const events = (activity?.events ?? []).map((event) => ({
    ...event,
    observers: event.observers.filter((id) => !isProbes(observersById.get(id))),
  }));
  const found = events
    .filter(OUTCOMES.get(params.get('outcome') ?? '') ?? (() => true))
    .filter((event) => matches(params.get('q'), [event.type, ...event.qualifiers, ...event.observers]));
  return (
    <>
      <Heading title="Events">
        <Search params={params} label="Search events" />
        <Filter params={params} name="outcome" label="Outcome" unset="Any outcome" options={[...OUTCOMES.keys()]} />
      </Heading>
      <div class="card scroll">
        {events.length === 0 ? (
          <Empty>{activity ? 'No event has been fired yet.' : NO_ANSWER_YET}</Empty>
        ) : found.length === 0 ? (
          <NoMatch noun="event" filters={['outcome']} />
        ) : (
          <Table columns={['Time', 'Event', 'Delivery', 'Heard by', 'Took']}>
            {found.map((event) => (
              <EventRow key={event.id} event={event} />
            ))}
          </Table>
        )}
      </div>
    </>
  );
}
