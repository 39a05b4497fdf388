import { BeanDefinition } from '../beans/bean-definition.js';
import { moduleOf } from '../beans/describe-bean.js';
import { placeOfExtension, type ExtensionOrigin } from '../beans/names.js';
import { ObserverDefinition } from '../beans/observer-definition.js';
import { Point } from '../beans/point.js';
import { isDistinguishing, orDefault } from '../beans/qualifiers.js';
import type { Place } from '../errors/place.js';
import { mentionsOf, type Problem, type Problems } from '../errors/problem.js';
import type { AnnotationLike } from '../metadata/annotation.js';
import { includesAnnotation } from '../metadata/annotation-values.js';
import { Default } from '../metadata/built-in-annotations.js';
import { placeOfClass } from '../beans/places.js';
import { requireType, type Class, type Type, type TypeRef } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';
import type { Bean, InjectionPoint } from '../spi/bean.js';
import type { Change, Deployment, Exclusion, ExtensionSummary, Warning } from '../spi/deployment.js';
import type { ObserverMethod } from '../spi/observer.js';
import { explain } from './explain.js';
import type { Ledger } from './ledger.js';
import { mentionExclusion, placeOfPoint } from './mentions.js';
import { faultOf } from './resolution-report.js';
import { findWarnings, mayHear } from './warnings.js';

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

  placeOf(subject: Class | Bean | ObserverMethod | InjectionPoint | ExtensionSummary | Exclusion): Place | undefined {
    if (typeof subject === 'function') return placeOfClass(subject);
    if (subject instanceof Point) return placeOfPoint(subject);
    if ('reason' in subject) return mentionExclusion(this.#registry, subject)?.locate();
    if (subject instanceof ObserverDefinition && subject.declaringBean)
      return subject.declaringBean.locate(subject.annotated?.name);
    const own = subject instanceof BeanDefinition ? subject.locate() : undefined;
    const extension = this.#extensionBehind(subject);
    return own ?? (extension && placeOfExtension(extension));
  }

  moduleOf(subject: Bean | ObserverMethod | ExtensionSummary): string | undefined {
    const bean = subject instanceof ObserverDefinition ? subject.declaringBean : subject;
    return (bean instanceof BeanDefinition ? moduleOf(bean) : undefined) ?? this.#extensionBehind(subject)?.module;
  }

  beansOf(finding: Problem | Warning): readonly Bean[] {
    const named = (mentionsOf.get(finding) ?? []).flatMap(({ about, subject }): unknown[] => {
      if (typeof about !== 'function') return [about instanceof Point ? about.bean : about];
      const ofClass = this.beans.filter(({ beanClass }) => beanClass === about);
      const producers = ofClass.filter((bean) => bean.declaringBean && String(bean) === subject);
      return producers.length > 0 ? producers : ofClass.filter((bean) => !bean.declaringBean);
    });
    return [...new Set(named)].filter((bean): bean is Bean => bean instanceof BeanDefinition && bean.enabled);
  }

  observersOf(point: InjectionPoint): readonly ObserverMethod[] {
    if (!(point instanceof Point) || point.kind !== 'emitter') return [];
    // An emitter can select further qualifiers, but cannot drop its own and so get Default back.
    const own = point.declaredQualifiers;
    const lacksDefault = own.some(isDistinguishing) && !includesAnnotation(own, Default());
    return this.observers.filter(
      (observer) => mayHear(observer, point) && !(lacksDefault && includesAnnotation(observer.qualifiers, Default())),
    );
  }

  faultOf(point: InjectionPoint): 'unsatisfied' | 'ambiguous' | undefined {
    return point instanceof Point ? faultOf(point) : undefined;
  }

  #extensionBehind(subject: object): ExtensionOrigin | undefined {
    const name: unknown = Reflect.get(subject, 'changes' in subject ? 'name' : 'source');
    return this.#registry.names.extensions.find((origin) => origin.name === name);
  }
}
