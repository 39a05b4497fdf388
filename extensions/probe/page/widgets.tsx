import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ChangeModel, PlaceModel } from '../../model/types.js';
import type { Activity } from '../protocol.js';
import { beansById, observersById } from './data.js';
import { formatPlace, toneOf } from './format.js';
import { link, linkHere, refine } from './route.js';

/** What every view is given. */
export interface ViewProps {
  readonly params: URLSearchParams;
  readonly activity?: Activity;
  readonly paused?: boolean;
}

export const NO_BEANS = 'The application has no beans. Add classes with beanClasses(), modules() or scan().';
export const NO_ANSWER_YET = 'Waiting for the application to answer.';
const MAX_LINKS = 24;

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

/** For a list that has entries, of which none is left. */
export function NoMatch({ noun, filters = [] }: { noun: string; filters?: readonly string[] }): VNode {
  const cleared = Object.fromEntries(['q', ...filters].map((name) => [name, undefined]));
  return (
    <Empty>
      No {noun} matches the search{filters.length > 0 && ' and the filters'}. <a href={linkHere(cleared)}>Clear</a>
    </Empty>
  );
}

/** The start of a long list, and a button that shows the rest. It keeps typing quick however long the list is. */
export function useFirst<T>(items: readonly T[], limit: number): [shown: readonly T[], button: VNode | null] {
  const [isWhole, setWhole] = useState(false);
  if (isWhole || items.length <= limit) return [items, null];
  const button = (
    <button class="more" onClick={() => setWhole(true)}>
      Show {(items.length - limit).toLocaleString('en')} more
    </button>
  );
  return [items.slice(0, limit), button];
}

/** A `file:line`, which one click selects for pasting into an editor. */
export function Place({ at }: { at: PlaceModel | undefined }): VNode | null {
  return at === undefined ? null : <span class="place">{formatPlace(at)}</span>;
}

/** The indent of a line of a message, with its label if it has one. */
const MARGIN = /^ {3}(?:.{10} |)/;

/** A message of the container. A line that is too long wraps under its own text, not under the labels. */
export function Message({ text }: { text: string }): VNode {
  return (
    <>
      {text.split(/(?<=\n)/).map((line) => (
        <span class="line" style={{ '--hang': `${MARGIN.exec(line)?.[0].length ?? 0}ch` }}>
          {line}
        </span>
      ))}
    </>
  );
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
        <code>{breakable(item)}</code>
      ))}
    </span>
  );
}

/** Lets a long name wrap between its words. */
function breakable(name: string): ComponentChildren {
  return name.length < 20 ? name : name.split(/(?<=[a-z])(?=[A-Z.])/).flatMap((word) => [word, <wbr />]);
}

export function BeanLink({ id }: { id: string }): VNode {
  return beansById.has(id) ? <a href={link('beans', { bean: id })}>{breakable(id)}</a> : <span>{id}</span>;
}

export function BeanLinks({ ids, limit = MAX_LINKS }: { ids: readonly string[]; limit?: number }): VNode {
  const [shown, more] = useFirst(ids, limit);
  return (
    <span class="links">
      {shown.map((id) => (
        <BeanLink id={id} />
      ))}
      {more}
    </span>
  );
}

/** Leads to the observer's bean, or to its row if it has none. */
export function ObserverLink({ id }: { id: string }): VNode {
  const bean = observersById.get(id)?.bean;
  return <a href={bean === undefined ? link('observers', { q: id }) : link('beans', { bean })}>{breakable(id)}</a>;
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

/** A checkbox that is ticked while the parameter `name` is present. */
export function Tick({ params, name, label }: { params: URLSearchParams; name: string; label: string }): VNode {
  return (
    <label>
      <input
        type="checkbox"
        checked={params.has(name)}
        onChange={(event) => refine({ [name]: event.currentTarget.checked ? '1' : undefined })}
      />
      {label}
    </label>
  );
}

interface FilterProps {
  readonly params: URLSearchParams;
  readonly name: string;
  readonly label: string;
  /** The text of the choice that is in force when the parameter is absent. */
  readonly unset: string;
  readonly options: readonly string[];
  /** A parameter that makes no sense after another choice. */
  readonly clears?: string;
}

/** A choice that is kept in the parameter `name`. */
export function Filter({ params, name, label, unset, options, clears = name }: FilterProps): VNode {
  return (
    <select
      aria-label={label}
      value={params.get(name) ?? ''}
      onChange={(event) => refine({ [clears]: undefined, [name]: event.currentTarget.value })}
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
