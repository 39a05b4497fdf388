import type { BeanModel, ChangeModel, ObserverModel, ProblemModel } from '../../model/types.js';
import { DATA_ELEMENT, type PageData } from '../protocol.js';
import { byName, groupBy } from './format.js';

/** What the server embedded. It never changes while the page is open. */
export const data: PageData = JSON.parse(document.getElementById(DATA_ELEMENT)!.textContent);
export const model = data.model;
export const beansById: ReadonlyMap<string, BeanModel> = new Map(model.beans.map((bean) => [bean.id, bean]));
export const observersById: ReadonlyMap<string, ObserverModel> = new Map(
  model.observers.map((observer) => [observer.id, observer]),
);
export const sortedBeans: readonly BeanModel[] = model.beans.toSorted((a, b) => byName(a.id, b.id));

export function isBuiltIn(bean: BeanModel): boolean {
  return bean.kind === 'built-in';
}

export function isByProbe(change: ChangeModel): boolean {
  return change.extension === 'probe';
}

/** Whether a bean or observer is there only because Probe is. */
export function isProbes(part: BeanModel | ObserverModel | undefined): boolean {
  return part?.source === 'probe';
}

/** The beans that a user would count as the application's. */
export const applicationBeans = sortedBeans.filter((bean) => !isBuiltIn(bean) && !isProbes(bean));

/** A problem or a warning, with the view that lists it. */
export interface Finding extends ProblemModel {
  readonly view: 'problems' | 'warnings';
}

export const findings: readonly Finding[] = [
  ...model.problems.map((problem): Finding => ({ ...problem, view: 'problems' })),
  ...model.warnings.map((warning): Finding => ({ ...warning, view: 'warnings' })),
];

const findingsByBean = groupBy(findings, (finding) => finding.beans);

export function findingsOf(id: string): readonly Finding[] {
  return findingsByBean.get(id) ?? [];
}

export function hasProblem(bean: BeanModel): boolean {
  return (
    findingsOf(bean.id).some(({ view }) => view === 'problems') ||
    bean.injectionPoints.some((point) => point.fault !== undefined)
  );
}
