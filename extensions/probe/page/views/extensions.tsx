import type { VNode } from 'preact';
import type { ExtensionModel } from '../../../model/types.js';
import { model } from '../data.js';
import { count, formatDuration, matches } from '../format.js';
import {
  Action,
  BeanLink,
  Empty,
  Heading,
  Meter,
  NoMatch,
  Place,
  Search,
  Table,
  useFirst,
  type ViewProps,
} from '../widgets.js';

/** Longer lists of changes start folded. */
const UNFOLDED_CHANGES = 8;
const MAX_CHANGES = 100;

function ExtensionCard({ extension }: { extension: ExtensionModel }): VNode {
  const { name, place, duration, changes } = extension;
  const [shown, more] = useFirst(changes, MAX_CHANGES);
  const share = model.bootDuration > 0 ? duration / model.bootDuration : 0;
  return (
    <details class="card extension" open={changes.length > 0 && changes.length <= UNFOLDED_CHANGES}>
      <summary>
        <span>
          <h2>{name}</h2> <Place at={place} />
        </span>
        <span class="muted">{count(changes.length, 'change')}</span>
        <Meter size={share} />
        <span class="number">
          {formatDuration(duration)} · {(share * 100).toFixed(1)}%
        </span>
      </summary>
      {changes.length === 0 ? (
        <Empty>It added, changed and vetoed nothing.</Empty>
      ) : (
        <Table columns={['Action', 'Subject', 'Event', 'Reason']}>
          {shown.map((change) => (
            <tr>
              <td>
                <Action change={change} />
              </td>
              <td>
                <BeanLink id={change.subject} />
              </td>
              <td class="muted">{change.event}</td>
              <td>{change.reason}</td>
            </tr>
          ))}
        </Table>
      )}
      {more}
    </details>
  );
}

export function ExtensionsView({ params }: ViewProps): VNode {
  const found = model.extensions.filter(({ name, changes }) =>
    matches(params.get('q'), [name, ...changes.map((change) => change.subject)]),
  );
  return (
    <>
      <Heading title="Extensions">
        <Search params={params} label="Search extensions" />
      </Heading>
      <p class="muted">
        What each extension did, and its share of the {formatDuration(model.bootDuration)} that boot took.
      </p>
      <div class="stack">
        {found.map((extension) => (
          <ExtensionCard key={extension} extension={extension} />
        ))}
        {model.extensions.length === 0 && <Empty>The application adds no extension with extensions().</Empty>}
        {model.extensions.length > 0 && found.length === 0 && <NoMatch noun="extension" />}
      </div>
    </>
  );
}
