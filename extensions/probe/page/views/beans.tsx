import type { VNode } from 'preact';
import type { BeanModel } from '../../../model/types.js';
import { beansById, hasFault, isBuiltIn, model } from '../data.js';
import { matches } from '../format.js';
import { linkHere } from '../route.js';
import { Badge, Empty, Filter, Heading, Scope, Search, type ViewProps } from '../widgets.js';
import { BeanDetail } from './bean-detail.js';

/** Typing stays quick however many beans there are. */
const MAX_ROWS = 300;

/** Interceptors without a class go by their binding, as in `@Timed`, and would otherwise lead the list. */
const collator = new Intl.Collator(undefined, { numeric: true, ignorePunctuation: true });
const sorted = model.beans.toSorted((a, b) => collator.compare(a.id, b.id));
const extensionsOf = (bean: BeanModel): string[] => bean.provenance.map((change) => change.extension);

function passes(bean: BeanModel, params: URLSearchParams): boolean {
  const allows = (name: string, values: string[]): boolean => !params.has(name) || values.includes(params.get(name)!);
  return (
    (params.has('kind') ? allows('kind', [bean.kind]) : !isBuiltIn(bean)) &&
    allows('scope', [bean.scope]) &&
    allows('extension', extensionsOf(bean)) &&
    matches(params.get('q'), [bean.id, bean.name ?? '', ...bean.types, ...bean.qualifiers, ...bean.stereotypes])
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
  const found = sorted.filter((bean) => passes(bean, params));
  const filtered = ['scope', 'kind', 'extension'].some((name) => params.has(name));
  const excluded = filtered ? [] : model.exclusions.filter(({ subject }) => matches(params.get('q'), [subject]));
  const wanted = params.get('bean');
  const selected = wanted === null ? found[0] : beansById.get(wanted);
  return (
    <>
      <Heading title="Beans">
        <Search params={params} label="Search beans" />
        <Filter
          params={params}
          name="scope"
          label="Scope"
          unset="Any scope"
          options={sorted.map((bean) => bean.scope)}
        />
        <Filter
          params={params}
          name="kind"
          label="Kind"
          unset="Any kind but built-in"
          options={sorted.map((bean) => bean.kind)}
        />
        <Filter
          params={params}
          name="extension"
          label="Touched by"
          unset="Any extension"
          options={sorted.flatMap(extensionsOf)}
        />
      </Heading>
      <div class="split">
        <nav class="card list" aria-label="Beans" onKeyDown={onListKey}>
          {found.slice(0, MAX_ROWS).map((bean) => (
            <a
              key={bean.id}
              href={linkHere({ bean: bean.id })}
              aria-current={bean === selected}
              tabIndex={bean === (found.includes(selected!) ? selected : found[0]) ? 0 : -1}
            >
              <span class="name" title={bean.id}>
                {bean.id}
              </span>
              {hasFault(bean) && <Badge tone="red">problem</Badge>}
              <Scope name={bean.scope} />
            </a>
          ))}
          {excluded.length > 0 && <h3>Left out</h3>}
          {excluded.slice(0, MAX_ROWS).map(({ subject, reason }) => (
            <p class="excluded">
              <s>{subject}</s> <small>{reason}</small>
            </p>
          ))}
          {found.length + excluded.length === 0 && <Empty>No bean matches.</Empty>}
          {found.length > MAX_ROWS && <Empty>{found.length - MAX_ROWS} more. Narrow the search to see them.</Empty>}
        </nav>
        {selected ? (
          <BeanDetail key={selected.id} bean={selected} />
        ) : (
          wanted !== null && <Empty>There is no bean called {wanted}.</Empty>
        )}
      </div>
    </>
  );
}
