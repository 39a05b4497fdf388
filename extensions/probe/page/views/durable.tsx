import type { VNode } from 'preact';
import type { Backlogs, DeadEvent, Queue, QueueState } from '../../protocol.js';
import { usePoll } from '../api.js';
import { count, matches } from '../format.js';
import { Badge, Empty, Heading, NoMatch, ObserverLink, Search, Table, type ViewProps } from '../widgets.js';

function QueueRow({ queue: { observer, method, waiting, running, dead } }: { queue: Queue }): VNode {
  return (
    <tr>
      <td>
        <code>{observer}</code>
      </td>
      <td>{method !== undefined && <ObserverLink id={method} />}</td>
      <td class="number">{waiting}</td>
      <td class="number">{running}</td>
      <td class="number">{dead > 0 ? <Badge tone="red">{dead}</Badge> : 0}</td>
    </tr>
  );
}

function DeadRow({ letter }: { letter: DeadEvent }): VNode {
  return (
    <tr>
      <td class="muted number">{new Date(letter.time).toLocaleString(undefined, { hourCycle: 'h23' })}</td>
      <td>
        {letter.event === undefined ? <Badge tone="red">damaged</Badge> : <code>{letter.event}</code>}
        <div class="place">{letter.id}</div>
        {letter.payload !== undefined && <pre class="muted">{letter.payload}</pre>}
      </td>
      <td>
        <code>{letter.observer}</code>
      </td>
      <td class="number">{letter.attempts}</td>
      <td class="error">{letter.error}</td>
    </tr>
  );
}

function Tables({ params, state: { queues, outbox, dead } }: ViewProps & { state: Backlogs }): VNode {
  const found = dead.filter(({ id, observer, event = '', error }) =>
    matches(params.get('q'), [id, observer, event, error]),
  );
  const allDead = queues.reduce((sum, queue) => sum + queue.dead, 0);
  return (
    <>
      <p class="muted">Counted over all processes. The outbox holds {count(outbox, 'event')} yet to be relayed.</p>
      <section class="card whole" aria-label="Queues">
        {queues.length === 0 ? (
          <Empty>There is no queue, since no observer is marked @Durable.</Empty>
        ) : (
          <Table columns={['Durable observer', 'Method', 'Waiting', 'Running', 'Dead']}>
            {queues.map((queue) => (
              <QueueRow key={queue.observer} queue={queue} />
            ))}
          </Table>
        )}
      </section>
      <h2>Dead letters {allDead > dead.length && <small>the latest {dead.length}</small>}</h2>
      <section class="card whole" aria-label="Dead letters">
        {found.length > 0 && (
          <Table columns={['Failed at', 'Event', 'Durable observer', 'Attempts', 'Error']}>
            {found.map((letter) => (
              <DeadRow letter={letter} />
            ))}
          </Table>
        )}
        {dead.length === 0 && <Empty>No event has used up its retries.</Empty>}
        {dead.length > 0 && found.length === 0 && <NoMatch noun="dead letter" />}
      </section>
    </>
  );
}

export function DurableView({ params, paused }: ViewProps): VNode {
  const { value: state } = usePoll<QueueState>('durable', paused);
  return (
    <>
      <Heading title="Durable events">
        <Search params={params} label="Search dead letters" />
      </Heading>
      {state === undefined ? (
        <Empty>{paused ? 'Resume to ask the engine.' : 'Waiting for the engine to answer.'}</Empty>
      ) : 'failure' in state ? (
        <p class="card padded error">The engine did not answer. {state.failure}</p>
      ) : (
        <Tables params={params} state={state} />
      )}
    </>
  );
}
