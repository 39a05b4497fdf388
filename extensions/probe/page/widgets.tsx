import type { ComponentChildren, VNode } from 'preact';
import type { ChangeModel } from '../../model/types.js';
import type { Activity } from '../protocol.js';
import { beansById } from './data.js';
import { toneOf } from './format.js';
import { link, refine } from './route.js';

/** What every view is given. */
export interface ViewProps {
  readonly params: URLSearchParams;
  readonly activity?: Activity;
}

interface Parent {
  readonly children?: ComponentChildren;
}

export function Heading({ title, children }: Parent & { title: string }): VNode {
  return (
    <header class="heading">
      <h1>{title}</h1>
      <div class="tools">{children}</div>
    </header>
  );
}

export function Empty({ children }: Parent): VNode {
  return <p class="empty">{children}</p>;
}

export function Table({ columns, children }: Parent & { columns: readonly string[] }): VNode {
  return (
    <table>
      <thead>
        <tr>
          {columns.map((column) => (
            <th scope="col">{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

export function Badge({ tone = 'grey', children }: Parent & { tone?: string }): VNode {
  return <span class={`badge tone-${tone}`}>{children}</span>;
}

export function Scope({ name }: { name: string }): VNode {
  return <span class={`badge ${toneOf(name)}`}>{name}</span>;
}

export function Delivery({ async }: { async: boolean }): VNode {
  return async ? <Badge tone="violet">async</Badge> : <Badge>sync</Badge>;
}

export function Chips({ items }: { items: readonly string[] }): VNode {
  return (
    <span class="chips">
      {items.map((item) => (
        <code>{item}</code>
      ))}
    </span>
  );
}

export function BeanLink({ id }: { id: string }): VNode {
  return beansById.has(id) ? <a href={link('beans', { bean: id })}>{id}</a> : <span>{id}</span>;
}

export function BeanLinks({ ids }: { ids: readonly string[] }): VNode {
  return (
    <span class="links">
      {ids.map((id) => (
        <BeanLink id={id} />
      ))}
    </span>
  );
}

/** A bar that covers part of its track; both numbers are fractions of it. */
export function Meter({ from = 0, size }: { from?: number; size: number }): VNode {
  return (
    <span class="meter" aria-hidden="true">
      <span style={{ marginLeft: `${from * 100}%`, width: `${size * 100}%` }} />
    </span>
  );
}

/** The view's search box, kept in the parameter `q`. */
export function Search({ params, label }: { params: URLSearchParams; label: string }): VNode {
  return (
    <input
      type="search"
      data-search
      aria-label={label}
      placeholder={`${label}  ( / )`}
      value={params.get('q') ?? ''}
      onInput={(event) => refine({ q: event.currentTarget.value })}
    />
  );
}

interface FilterProps {
  readonly params: URLSearchParams;
  readonly name: string;
  readonly label: string;
  /** The text of the choice that is in force when the parameter is absent. */
  readonly unset: string;
  readonly options: readonly string[];
}

/** A choice that is kept in the parameter `name`. */
export function Filter({ params, name, label, unset, options }: FilterProps): VNode {
  return (
    <select
      aria-label={label}
      value={params.get(name) ?? ''}
      onChange={(event) => refine({ [name]: event.currentTarget.value })}
    >
      <option value="">{unset}</option>
      {[...new Set(options)].sort().map((option) => (
        <option value={option}>{option}</option>
      ))}
    </select>
  );
}

const ACTION_TONES = new Map([
  ['added', 'green'],
  ['vetoed', 'red'],
]);

export function Action({ change }: { change: ChangeModel }): VNode {
  return <Badge tone={ACTION_TONES.get(change.action) ?? 'amber'}>{change.action}</Badge>;
}

export function Provenance({ changes }: { changes: readonly ChangeModel[] }): VNode {
  return (
    <ul class="plain">
      {changes.map((change) => (
        <li>
          <Action change={change} /> by <a href={link('extensions', { q: change.extension })}>{change.extension}</a>{' '}
          <span class="muted">
            in {change.event}
            {change.reason !== undefined && `: ${change.reason}`}
          </span>
        </li>
      ))}
    </ul>
  );
}
