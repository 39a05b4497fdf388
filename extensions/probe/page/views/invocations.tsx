import type { VNode } from 'preact';
import type { Invocation } from '../../protocol.js';
import { data } from '../data.js';
import { count, formatDuration, formatTime, matches } from '../format.js';
import { linkHere } from '../route.js';
import { Badge, Empty, Heading, Meter, NO_ANSWER_YET, NoMatch, Search, Table, type ViewProps } from '../widgets.js';

function flatten(call: Invocation, depth = 0): { call: Invocation; depth: number }[] {
  return [{ call, depth }, ...call.calls.flatMap((inner) => flatten(inner, depth + 1))];
}

function took({ duration }: Invocation): string {
  return duration === undefined ? 'running' : formatDuration(duration);
}

function Tree({ root }: { root: Invocation }): VNode {
  const rows = flatten(root);
  // Calls that nobody awaited can end after the root does.
  const span = Math.max(...rows.map(({ call }) => call.offset + (call.duration ?? 0)), Number.MIN_VALUE);
  return (
    <article class="card scroll tree">
      <Table columns={['Call', 'Timeline', 'Took']}>
        {rows.map(({ call, depth }) => (
          <tr key={call.id} class={call.error === undefined ? undefined : 'failed'}>
            <td style={{ paddingLeft: `${16 + depth * 18}px` }}>
              {depth > 0 && (
                <span class="muted" aria-hidden="true">
                  └&nbsp;
                </span>
              )}
              {call.label}
              {call.args !== undefined && <pre class="muted">{call.args}</pre>}
              {call.error !== undefined && <div class="error">{call.error}</div>}
            </td>
            <td>
              <Meter from={call.offset / span} size={(call.duration ?? span - call.offset) / span} />
            </td>
            <td class="number">{took(call)}</td>
          </tr>
        ))}
      </Table>
      {root.omitted !== undefined && <Empty>{count(root.omitted, 'further call')} not recorded.</Empty>}
    </article>
  );
}

function whyEmpty(): string {
  return data.live?.invocations ? 'No recorded class has been called yet.' : "No request has passed Probe's bar yet.";
}

export function InvocationsView({ params, activity }: ViewProps): VNode {
  const traces = activity?.traces ?? [];
  const found = traces.filter((root) =>
    matches(
      params.get('q'),
      flatten(root).map(({ call }) => call.label),
    ),
  );
  const wanted = params.get('trace');
  const selected = wanted === null ? found[0] : traces.find((root) => String(root.id) === wanted);
  return (
    <>
      <Heading title="Invocations">
        <Search params={params} label="Search calls" />
      </Heading>
      {!data.live?.invocations && (
        <p class="muted">
          Calls to beans are not recorded. Switch that on with <code>{'probe({ invocations: true })'}</code>.
        </p>
      )}
      <div class="split">
        <nav class="card list" aria-label="Invocation trees">
          {found.map((root) => (
            <a key={root.id} href={linkHere({ trace: String(root.id) })} aria-current={root === selected}>
              <small class="number">{formatTime(root.time)}</small>
              <span class="name" title={root.label}>
                {root.label}
              </span>
              {flatten(root).some(({ call }) => call.error !== undefined) && <Badge tone="red">error</Badge>}
              <small class="number">{took(root)}</small>
            </a>
          ))}
          {traces.length === 0 && <Empty>{activity ? whyEmpty() : NO_ANSWER_YET}</Empty>}
          {traces.length > 0 && found.length === 0 && <NoMatch noun="call" />}
        </nav>
        {selected ? (
          <Tree root={selected} />
        ) : (
          activity && wanted !== null && <Empty>That tree has left the log.</Empty>
        )}
      </div>
    </>
  );
}
