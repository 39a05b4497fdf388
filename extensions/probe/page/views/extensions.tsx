import type { VNode } from 'preact';
import type { ExtensionModel } from '../../../model/types.js';
import { model } from '../data.js';
import { count, formatDuration, matches } from '../format.js';
import { Action, BeanLink, Empty, Heading, Meter, Search, Table, type ViewProps } from '../widgets.js';

/** Longer lists of changes start folded. */
const UNFOLDED_CHANGES = 8;

function ExtensionCard({ extension }: { extension: ExtensionModel }): VNode {
  const { name, duration, changes } = extension;
  const share = model.bootDuration > 0 ? duration / model.bootDuration : 0;
  return (
    <details class="card extension" open={changes.length > 0 && changes.length <= UNFOLDED_CHANGES}>
      <summary>
        <h2>{name}</h2>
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
          {changes.map((change) => (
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
          <ExtensionCard extension={extension} />
        ))}
        {found.length === 0 && <Empty>No extension matches.</Empty>}
      </div>
    </>
  );
}
