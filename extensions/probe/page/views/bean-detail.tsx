import type { VNode } from 'preact';
import type { BeanModel, InjectionPointModel } from '../../../model/types.js';
import { beansById, data, findingsOf, isByProbe, isProbes, model, sortedBeans } from '../data.js';
import { dependentsOf, sourcesOf } from '../edges.js';
import { link } from '../route.js';
import { Badge, BeanLinks, Chips, ObserverLink, Place, Provenance, Scope, Table } from '../widgets.js';
import { ObserverTable } from './observers.js';
import { FindingBadge, textOf } from './problems.js';

function Fact({ name, items, as }: { name: string; items: readonly string[]; as: 'chips' | 'links' }): VNode | null {
  if (items.length === 0) return null;
  return (
    <>
      <dt>
        {name} {items.length > 5 && <small>{items.length}</small>}
      </dt>
      <dd>{as === 'chips' ? <Chips items={items} /> : <BeanLinks ids={items} />}</dd>
    </>
  );
}

function keysReadAt(bean: BeanModel, { site }: InjectionPointModel): string[] {
  return (data.settings?.keys ?? [])
    .filter(({ readers }) => readers.some((reader) => reader.bean === bean.id && reader.site === site))
    .map(({ key }) => key);
}

function Outcome({ bean, point }: { bean: BeanModel; point: InjectionPointModel }): VNode | null {
  const { kind, fault, resolved, observers = [], inherited = [] } = point;
  if (kind === 'assisted' || kind === 'delegate') return null;
  const keys = keysReadAt(bean, point);
  const isEmpty = !fault && resolved.length + observers.length + inherited.length === 0;
  return (
    <span class="links">
      {fault && <Badge tone="red">{fault}</Badge>}
      {keys.length === 0 && resolved.length > 0 && <BeanLinks ids={resolved} />}
      {keys.map((key) => (
        <a href={link('settings', { q: key })}>{key}</a>
      ))}
      {observers.map((id) => (
        <ObserverLink id={id} />
      ))}
      {inherited.map((name) => (
        <span>
          {name} <Badge>parent</Badge>
        </span>
      ))}
      {isEmpty && <span class="muted">{kind === 'emitter' ? 'no observer' : 'nothing'}</span>}
    </span>
  );
}

function PointRow({ bean, point }: { bean: BeanModel; point: InjectionPointModel }): VNode {
  const { site, kind, type } = point;
  const qualifiers = point.qualifiers.filter((qualifier) => qualifier !== '@Default');
  return (
    <tr>
      <td class="muted site">{site.startsWith(`${bean.id}, `) ? site.slice(bean.id.length + 2) : site}</td>
      <td>
        <Chips items={[type, ...qualifiers]} /> {kind !== 'bean' && <Badge>{kind}</Badge>}
      </td>
      <td>
        <Outcome bean={bean} point={point} />
      </td>
      <td class="end">
        {!['emitter', 'assisted', 'delegate'].includes(kind) && (
          <a href={link('resolver', { type, qualifier: qualifiers })}>Why?</a>
        )}
      </td>
    </tr>
  );
}

function Findings({ id }: { id: string }): VNode | null {
  if (findingsOf(id).length === 0) return null;
  return (
    <ul class="plain" aria-label="Its problems and warnings">
      {findingsOf(id).map((finding) => (
        <li>
          <FindingBadge finding={finding} />{' '}
          <a href={link(finding.view, { bean: id })}>{textOf(finding).split('\n', 1)[0]}</a>
        </li>
      ))}
    </ul>
  );
}

export function BeanDetail({ bean, showsProbes }: { bean: BeanModel; showsProbes: boolean }): VNode {
  const wrapped = sortedBeans.filter((other) => [...other.interceptors, ...other.decorators].includes(bean.id));
  const observers = model.observers.filter((observer) => observer.bean === bean.id);
  const interceptors = bean.interceptors.filter((id) => showsProbes || !isProbes(beansById.get(id)));
  const provenance = bean.provenance.filter((change) => showsProbes || isProbes(bean) || !isByProbe(change));
  const listOf = (item: string | undefined): string[] => (item === undefined ? [] : [item]);
  return (
    <article class="card detail">
      <header>
        <h2>{bean.id}</h2>
        <Scope name={bean.scope} />
        <Badge>{bean.kind}</Badge>
        {bean.alternative && <Badge tone="amber">alternative</Badge>}
        {bean.priority !== undefined && <Badge>priority {bean.priority}</Badge>}
        <a class="button" href={link('graph', { bean: bean.id })}>
          Show in graph
        </a>
      </header>
      <Findings id={bean.id} />
      <dl>
        {bean.place !== undefined && (
          <>
            <dt>Source</dt>
            <dd>
              <Place at={bean.place} />
            </dd>
          </>
        )}
        <Fact name="Module" items={listOf(bean.module)} as="chips" />
        <Fact name="Types" items={bean.types} as="chips" />
        <Fact name="Qualifiers" items={bean.qualifiers} as="chips" />
        <Fact name="Stereotypes" items={bean.stereotypes} as="chips" />
        <Fact name="Name" items={listOf(bean.name)} as="chips" />
        <Fact name="Declared by" items={listOf(bean.declaredBy)} as="links" />
        <Fact name="Dependents" items={dependentsOf(bean.id)} as="links" />
        <Fact name="Hears from" items={sourcesOf(bean.id, 'event')} as="links" />
        <Fact name="Producers" items={sourcesOf(bean.id, 'declared-by')} as="links" />
        <Fact name="Interceptors" items={interceptors} as="links" />
        <Fact name="Decorators" items={bean.decorators} as="links" />
        <Fact name="Wraps" items={wrapped.map((other) => other.id)} as="links" />
      </dl>
      {bean.injectionPoints.length > 0 && (
        <section>
          <h3>Injection points</h3>
          <Table columns={['Where', 'Needs', 'Leads to', '']}>
            {bean.injectionPoints.map((point) => (
              <PointRow bean={bean} point={point} />
            ))}
          </Table>
        </section>
      )}
      {observers.length > 0 && (
        <section>
          <h3>Observers</h3>
          <ObserverTable observers={observers} />
        </section>
      )}
      <section>
        <h3>Provenance</h3>
        {provenance.length > 0 ? (
          <Provenance changes={provenance} />
        ) : (
          <p class="muted">No extension added or changed this bean.</p>
        )}
      </section>
    </article>
  );
}
