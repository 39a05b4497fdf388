import type { BeanModel } from '../../model/types.js';
import { DATA_ELEMENT, type PageData } from '../protocol.js';

/** What the server embedded. It never changes while the page is open. */
export const data: PageData = JSON.parse(document.getElementById(DATA_ELEMENT)!.textContent);
export const model = data.model;
export const beansById: ReadonlyMap<string, BeanModel> = new Map(model.beans.map((bean) => [bean.id, bean]));

/** An arrow from a bean to one that it injects, or from a producer to the bean that declares it. */
export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly kind: 'injects' | 'declared-by';
}

export const edges: readonly Edge[] = model.beans.flatMap((bean) => {
  const injected = new Set(bean.injectionPoints.flatMap((point) => point.resolved));
  const own = [...injected].map((to): Edge => ({ from: bean.id, to, kind: 'injects' }));
  if (bean.declaredBy !== undefined) own.push({ from: bean.id, to: bean.declaredBy, kind: 'declared-by' });
  return own;
});

export function hasFault(bean: BeanModel): boolean {
  return bean.injectionPoints.some((point) => point.fault !== undefined);
}

export function isBuiltIn(bean: BeanModel): boolean {
  return bean.kind === 'built-in';
}
