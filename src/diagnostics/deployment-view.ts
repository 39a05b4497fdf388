import { BeanDefinition } from '../beans/bean-definition.js';
import { ObserverDefinition } from '../beans/observer-definition.js';
import { Point } from '../beans/point.js';
import { orDefault } from '../beans/qualifiers.js';
import type { Problem, Problems } from '../errors/problem.js';
import type { AnnotationLike } from '../metadata/annotation.js';
import { requireType, type Class, type Type, type TypeRef } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';
import type { Bean, InjectionPoint } from '../spi/bean.js';
import type { Change, Deployment, Exclusion, ExtensionSummary, Warning } from '../spi/deployment.js';
import type { ObserverMethod } from '../spi/observer.js';
import { explain } from './explain.js';
import type { Ledger } from './ledger.js';
import { findWarnings } from './warnings.js';

export class DeploymentView implements Deployment {
  duration = 0;
  readonly #registry: Registry;
  readonly #ledger: Ledger;
  readonly #problems: Problems;

  constructor(registry: Registry, ledger: Ledger, problems: Problems) {
    this.#registry = registry;
    this.#ledger = ledger;
    this.#problems = problems;
  }

  get problems(): readonly Problem[] {
    return this.#problems.all;
  }

  get warnings(): readonly Warning[] {
    return findWarnings(this.#registry);
  }

  get beans(): readonly Bean[] {
    return this.#registry.definitions.filter(({ enabled }) => enabled);
  }

  get observers(): readonly ObserverMethod[] {
    return this.#registry.observers;
  }

  get extensions(): readonly ExtensionSummary[] {
    return this.#ledger.extensions;
  }

  get exclusions(): readonly Exclusion[] {
    return this.#registry.exclusions.map(({ subject, types, reason }) => ({ subject, types, reason }));
  }

  get types(): readonly Type[] {
    const { beans, observers, exclusions } = this;
    const required = [...beans, ...observers].flatMap(({ injectionPoints }) => injectionPoints.map(({ type }) => type));
    const offered = [...beans, ...exclusions].flatMap(({ types }) => types);
    return [...new Set([...offered, ...required, ...observers.flatMap(({ observedTypes }) => observedTypes)])];
  }

  provenance(subject: Class | Bean | ObserverMethod): readonly Change[] {
    if (subject instanceof ObserverDefinition) return this.#ledger.changesTo(subject.origin);
    if (subject instanceof BeanDefinition) return this.#ledger.changesTo(subject, subject.beanClass);
    const beans = this.#registry.definitions.filter(({ beanClass }) => beanClass === subject);
    return this.#ledger.changesTo(subject, ...beans);
  }

  explain(type: TypeRef, ...qualifiers: readonly AnnotationLike[]): string {
    const required = orDefault(this.#registry.vocabulary.select('qualifier', qualifiers, 'explain()'));
    return explain(this.#registry, requireType(type, 'explain()'), required, (bean) => this.provenance(bean));
  }

  resolve(point: InjectionPoint): readonly Bean[] {
    return point instanceof Point ? point.targets.map(({ bean }) => bean) : [];
  }

  interceptorsOf(bean: Bean): readonly Bean[] {
    const points = bean instanceof BeanDefinition ? bean.linked?.interception?.points : undefined;
    return points?.flatMap((point) => this.resolve(point)) ?? [];
  }

  decoratorsOf(bean: Bean): readonly Bean[] {
    return (bean instanceof BeanDefinition && bean.linked?.decorators.map((decorator) => decorator.bean)) || [];
  }
}
