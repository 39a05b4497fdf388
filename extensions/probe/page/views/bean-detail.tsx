import type { VNode } from 'preact';
import type { BeanModel, InjectionPointModel } from '../../../model/types.js';
import { edges, type Edge, model } from '../data.js';
import { link } from '../route.js';
import { Badge, BeanLink, BeanLinks, Chips, Provenance, Scope, Table } from '../widgets.js';
import { ObserverTable } from './observers.js';

function Fact({ name, items, as }: { name: string; items: readonly string[]; as: 'chips' | 'links' }): VNode | null {
  if (items.length === 0) return null;
  return (
    <>
      <dt>{name}</dt>
      <dd>{as === 'chips' ? <Chips items={items} /> : <BeanLinks ids={items} />}</dd>
    </>
  );
}

function PointRow({ point }: { point: InjectionPointModel }): VNode {
  const qualifiers = point.qualifiers.filter((qualifier) => qualifier !== '@Default');
  const isEmitter = point.kind === 'emitter';
  const unresolved = point.kind === 'assisted' || point.kind === 'delegate';
  return (
    <tr>
      <td class="muted">{point.site}</td>
      <td>
        <Chips items={[point.type, ...qualifiers]} /> {point.kind !== 'bean' && <Badge>{point.kind}</Badge>}
      </td>
      <td>
        {point.fault && <Badge tone="red">{point.fault}</Badge>} <BeanLinks ids={point.resolved} />
        {!point.fault && !isEmitter && !unresolved && point.resolved.length === 0 && <span class="muted">nothing</span>}
      </td>
      <td class="end">
        {isEmitter ? (
          <a href={link('observers', { q: point.type })}>Observers</a>
        ) : (
          !unresolved && <a href={link('resolver', { type: point.type, qualifier: qualifiers })}>Why?</a>
        )}
      </td>
    </tr>
  );
}

export function BeanDetail({ bean }: { bean: BeanModel }): VNode {
  const pointingHere = (kind: Edge['kind']): string[] =>
    edges.filter((edge) => edge.kind === kind && edge.to === bean.id).map((edge) => edge.from);
  const wrapped = model.beans.filter((other) => [...other.interceptors, ...other.decorators].includes(bean.id));
  const observers = model.observers.filter((observer) => observer.bean === bean.id);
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
      <dl>
        <Fact name="Types" items={bean.types} as="chips" />
        <Fact name="Qualifiers" items={bean.qualifiers} as="chips" />
        <Fact name="Stereotypes" items={bean.stereotypes} as="chips" />
        <Fact name="Name" items={bean.name === undefined ? [] : [bean.name]} as="chips" />
        {bean.declaredBy !== undefined && (
          <>
            <dt>Declared by</dt>
            <dd>
              <BeanLink id={bean.declaredBy} />
            </dd>
          </>
        )}
        <Fact name="Dependents" items={pointingHere('injects')} as="links" />
        <Fact name="Producers" items={pointingHere('declared-by')} as="links" />
        <Fact name="Interceptors" items={bean.interceptors} as="links" />
        <Fact name="Decorators" items={bean.decorators} as="links" />
        <Fact name="Wraps" items={wrapped.map((other) => other.id)} as="links" />
      </dl>
      {bean.injectionPoints.length > 0 && (
        <section>
          <h3>Injection points</h3>
          <Table columns={['Where', 'Needs', 'Resolved to', '']}>
            {bean.injectionPoints.map((point) => (
              <PointRow point={point} />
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
        {bean.provenance.length > 0 ? (
          <Provenance changes={bean.provenance} />
        ) : (
          <p class="muted">No extension added or changed this bean.</p>
        )}
      </section>
    </article>
  );
}
