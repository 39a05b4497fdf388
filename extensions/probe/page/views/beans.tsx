import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { BeanModel } from '../../../model/types.js';
import { applicationBeans, beansById, hasProblem, isBuiltIn, isProbes, model, sortedBeans } from '../data.js';
import { formatPlace, matches } from '../format.js';
import { linkHere } from '../route.js';
import {
  Badge,
  Empty,
  Filter,
  Heading,
  NO_BEANS,
  NoMatch,
  Place,
  Scope,
  Search,
  Tick,
  useFirst,
  type ViewProps,
} from '../widgets.js';
import { BeanDetail } from './bean-detail.js';

const MAX_ROWS = 200;

interface Facet {
  readonly name: string;
  readonly label: string;
  readonly unset: string;
  readonly valuesOf: (bean: BeanModel) => readonly string[];
}

const FACETS: readonly Facet[] = [
  { name: 'scope', label: 'Scope', unset: 'Any scope', valuesOf: ({ scope }) => [scope] },
  { name: 'kind', label: 'Kind', unset: 'Any kind but built-in', valuesOf: ({ kind }) => [kind] },
  { name: 'module', label: 'Module', unset: 'Any module', valuesOf: ({ module }) => (module ? [module] : []) },
  {
    name: 'extension',
    label: 'Touched by',
    unset: 'Any extension',
    valuesOf: ({ provenance }) => provenance.map((change) => change.extension),
  },
];
const filters = FACETS.map((facet) => ({
  ...facet,
  options: [...new Set(model.beans.flatMap(facet.valuesOf))],
})).filter(({ options }) => options.length > 0);

function passes(bean: BeanModel, params: URLSearchParams): boolean {
  const { id, name = '', place, types, qualifiers, stereotypes } = bean;
  return (
    (params.has('kind') || !isBuiltIn(bean)) &&
    (params.has('own') || !isProbes(bean)) &&
    FACETS.every((facet) => !params.has(facet.name) || facet.valuesOf(bean).includes(params.get(facet.name)!)) &&
    matches(params.get('q'), [id, name, formatPlace(place), ...types, ...qualifiers, ...stereotypes])
  );
}

/** The up and down arrows walk the list. */
function onListKey(event: KeyboardEvent): void {
  if (!(event.target instanceof Element) || !['ArrowDown', 'ArrowUp'].includes(event.key)) return;
  const row = event.key === 'ArrowDown' ? event.target.nextElementSibling : event.target.previousElementSibling;
  if (!(row instanceof HTMLAnchorElement)) return;
  event.preventDefault();
  row.focus();
  location.replace(row.href);
}

export function BeansView({ params }: ViewProps): VNode {
  const found = sortedBeans.filter((bean) => passes(bean, params));
  const filtered = FACETS.some(({ name }) => params.has(name));
  const excluded = filtered ? [] : model.exclusions.filter(({ subject }) => matches(params.get('q'), [subject]));
  const wanted = params.get('bean');
  const selected = wanted === null ? found[0] : beansById.get(wanted);
  const position = found.indexOf(selected!);
  const [rows, moreRows] = useFirst(found, position + MAX_ROWS);
  const [leftOut, moreLeftOut] = useFirst(excluded, MAX_ROWS);
  const list = useRef<HTMLElement>(null);
  useLayoutEffect(
    () => list.current?.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest' }),
    [selected],
  );
  return (
    <>
      <Heading title="Beans">
        <Search params={params} label="Search beans" />
        {filters.map((filter) => (
          <Filter params={params} {...filter} />
        ))}
        {model.beans.some(isProbes) && <Tick params={params} name="own" label="Probe's own" />}
      </Heading>
      <div class="split">
        <nav ref={list} class="card list" aria-label="Beans" onKeyDown={onListKey}>
          {rows.map((bean) => (
            <a
              key={bean.id}
              href={linkHere({ bean: bean.id })}
              aria-current={bean === selected}
              tabIndex={bean === found[Math.max(position, 0)] ? 0 : -1}
            >
              <span class="name" title={bean.id}>
                {bean.id}
              </span>
              {hasProblem(bean) && <Badge tone="red">problem</Badge>}
              <Scope name={bean.scope} />
            </a>
          ))}
          {moreRows}
          {excluded.length > 0 && <h3>Left out</h3>}
          {leftOut.map(({ subject, reason, place }) => (
            <p class="excluded">
              <s>{subject}</s> <small>{reason}</small> <Place at={place} />
            </p>
          ))}
          {moreLeftOut}
          {found.length + excluded.length === 0 &&
            (applicationBeans.length === 0 ? (
              <Empty>{NO_BEANS}</Empty>
            ) : (
              <NoMatch noun="bean" filters={FACETS.map(({ name }) => name)} />
            ))}
        </nav>
        {selected ? (
          <BeanDetail key={selected.id} bean={selected} showsProbes={params.has('own')} />
        ) : (
          wanted !== null && <Empty>There is no bean called {wanted}.</Empty>
        )}
      </div>
    </>
  );
}
