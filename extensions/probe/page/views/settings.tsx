import type { VNode } from 'preact';
import type { SettingKey, SettingKeys } from '../../protocol.js';
import { data } from '../data.js';
import { byName, count, matches } from '../format.js';
import { BeanLinks, Empty, Heading, NoMatch, Search, Table, Tick, useFirst, type ViewProps } from '../widgets.js';

const MAX_ROWS = 200;
const MAX_READERS = 6;

const sorted = (data.settings?.keys ?? []).toSorted((a, b) => byName(a.key, b.key));

/** Such as `PATH`, which is a setting only in that `Config` could read it. */
function isStray({ source, readers }: SettingKey): boolean {
  return source === 'the environment' && readers.length === 0;
}

function SettingRow({ setting: { key, source, readers } }: { setting: SettingKey }): VNode {
  const beans = [...new Set(readers.map(({ bean }) => bean))].sort(byName);
  return (
    <tr>
      <td>
        <code>{key}</code>
      </td>
      {data.live && (
        <td>{source === undefined ? <span class="muted">not set</span> : <span class="place">{source}</span>}</td>
      )}
      <td>{beans.length > 0 ? <BeanLinks ids={beans} limit={MAX_READERS} /> : <span class="muted">nothing</span>}</td>
    </tr>
  );
}

function Keys({ params, settings: { profile, omitted } }: ViewProps & { settings: SettingKeys }): VNode {
  const offered = sorted.filter((setting) => params.has('environment') || !isStray(setting));
  const found = offered.filter(({ key, source = '', readers }) =>
    matches(params.get('q'), [key, source, ...readers.map(({ bean }) => bean)]),
  );
  const [shown, more] = useFirst(found, MAX_ROWS);
  return (
    <>
      <p class="muted">
        Values are never shown.{' '}
        {!data.live && 'A report has only the keys of @ConfigProperty. The live page has all keys, with their sources.'}
        {profile !== undefined && (
          <>
            The profile is <code>{profile}</code>.
          </>
        )}
      </p>
      <div class="card scroll settings">
        {found.length > 0 && (
          <Table columns={['Key', ...(data.live ? ['Source'] : []), 'Injected by']}>
            {shown.map((setting) => (
              <SettingRow key={setting.key} setting={setting} />
            ))}
          </Table>
        )}
        {more}
        {offered.length === 0 && <Empty>No bean injects a setting{data.live && ', and no file has one'}.</Empty>}
        {offered.length > 0 && found.length === 0 && <NoMatch noun="setting" />}
        {omitted > 0 && <Empty>Not listed: {count(omitted, 'further key')} that nothing injects.</Empty>}
      </div>
    </>
  );
}

export function SettingsView({ params }: ViewProps): VNode {
  return (
    <>
      <Heading title="Settings">
        {sorted.some(isStray) && <Tick params={params} name="environment" label="The rest of the environment" />}
        <Search params={params} label="Search settings" />
      </Heading>
      {data.settings ? (
        <Keys params={params} settings={data.settings} />
      ) : (
        <Empty>
          There are no settings, since <code>config()</code> from <code>sinter/config</code> is not among the
          extensions.
        </Empty>
      )}
    </>
  );
}
