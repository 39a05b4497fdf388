import type { BeanDefinition, Lexicon } from '../beans/bean-definition.js';
import { readBindings } from '../beans/interceptor-bindings.js';
import { Names } from '../beans/names.js';
import type { ObserverDefinition } from '../beans/observer-definition.js';
import { isExplicit } from '../beans/qualifiers.js';
import { Vocabulary } from '../beans/vocabulary.js';
import { Problems, type Details } from '../errors/problem.js';
import type { Annotation, AnnotationType } from '../metadata/annotation.js';
import { includesAll } from '../metadata/annotation-values.js';
import { Any, ApplicationScoped, Dependent, RequestScoped, Singleton } from '../metadata/built-in-annotations.js';
import { nameOf, type Type } from '../metadata/types.js';
import type { Exclusion, Warning } from '../spi/deployment.js';
import { inDeliveryOrder } from './observer-matching.js';
import { inCallOrder } from './tie-breaking.js';
import { TypeIndex } from './type-index.js';

/** A class or bean that takes no part, kept so that messages can say why. */
export interface ExplainedExclusion extends Exclusion {
  readonly fix: string;
}

/** Whether the bean is enabled, and can be injected. */
export function isOffered(bean: BeanDefinition): boolean {
  return bean.enabled && bean.injectable;
}

/** Whether the bean may be created: it is enabled, or is a vetoed class that lives on for its producers. */
export function isDeployed(bean: BeanDefinition): boolean {
  return bean.enabled || bean.producers.some(({ enabled }) => enabled);
}

/** Whether a bean of a child is the same one again, so that lists should not show its ancestor's as well. */
function repeats(own: BeanDefinition, inherited: BeanDefinition): boolean {
  if (own.beanClass !== inherited.beanClass) return false;
  if (!own.injectable)
    return own.source === inherited.source && nameOf(own.declaredType) === nameOf(inherited.declaredType);
  const { qualifiers } = inherited;
  return (
    own.declaredType === inherited.declaredType &&
    own.qualifiers.length === qualifiers.length &&
    includesAll(own.qualifiers, qualifiers)
  );
}

function withInherited<L extends readonly BeanDefinition[]>(own: L, inherited: L | undefined): L | BeanDefinition[] {
  if (!inherited?.length) return own;
  return own.length === 0 ? inherited : [...own, ...inherited.filter((far) => !own.some((near) => repeats(near, far)))];
}

/** The beans and observers of one container. Queries go on to its ancestors, and lists are its own. */
export class Registry implements Lexicon {
  readonly vocabulary: Vocabulary;
  /** How many ancestors the container has. */
  readonly generation: number;
  readonly names = new Names();
  /** Every definition in the order added, disabled ones too. */
  readonly definitions: BeanDefinition[] = [];
  readonly exclusions: ExplainedExclusion[] = [];
  readonly scopesWithContext: Set<AnnotationType>;
  readonly #warnings = new Problems<Warning['code']>(this.names);
  /** This container's own beans, which shadow those of its ancestors. */
  index = new TypeIndex();
  /** The beans of ancestors that this container has replaced. */
  #hidden: Set<BeanDefinition> | undefined;
  readonly #observers: ObserverDefinition[] = [];
  readonly #interceptors = new Map<BeanDefinition, readonly Annotation[]>();
  readonly #decorators: BeanDefinition[] = [];

  /** The parent, if its interceptors and decorators wrap these beans too. */
  readonly #wrapping: Registry | undefined;

  constructor(
    readonly parent?: Registry,
    isolated = false,
  ) {
    this.#wrapping = isolated ? undefined : parent;
    this.vocabulary = new Vocabulary(parent?.vocabulary);
    this.generation = parent ? parent.generation + 1 : 0;
    this.scopesWithContext = new Set(
      parent?.scopesWithContext ?? [Dependent, Singleton, ApplicationScoped, RequestScoped],
    );
  }

  /** The bindings of an interceptor are read from its annotations, unless they are given. */
  add(bean: BeanDefinition, bindings?: readonly Annotation[]): void {
    bean.order = this.definitions.push(bean);
    if (bindings) this.#interceptors.set(bean, bindings);
    else if (!bean.injectable) this.#addWrapper(bean);
    else if (bean.enabled) this.index.add(bean);
  }

  /** For when the types or qualifiers of a bean have changed since it was added. */
  reindex(): void {
    this.index = new TypeIndex();
    for (const bean of this.beans) this.index.add(bean);
  }

  hide(inherited: BeanDefinition): void {
    (this.#hidden ??= new Set()).add(inherited);
  }

  addObserver(observer: ObserverDefinition): void {
    this.#observers.push(observer);
  }

  /** Disables a bean. `reason` reads on from its name. */
  exclude(bean: BeanDefinition, reason: string, fix: string): void {
    bean.enabled = false;
    this.exclusions.push({ subject: bean.toString(), types: bean.types, reason, fix });
  }

  warn(code: Warning['code'], headline: string, details: Details): void {
    this.#warnings.add(code, headline, details);
  }

  /** The warnings that boot came across. Unlike those that are worked out on demand, `initialize()` prints them. */
  get warnings(): readonly Warning[] {
    return this.#warnings.all;
  }

  get beans(): BeanDefinition[] {
    return this.definitions.filter(isOffered);
  }

  get deployed(): BeanDefinition[] {
    return this.definitions.filter(isDeployed);
  }

  get observers(): ObserverDefinition[] {
    return inDeliveryOrder(this.#observers.filter(({ declaringBean }) => declaringBean?.enabled ?? true));
  }

  /** The observers that hear this container's events: its own, and those of its ancestors. */
  get audience(): ObserverDefinition[] {
    return inDeliveryOrder([...this.observers, ...(this.parent?.audience ?? [])]);
  }

  get hasDecorators(): boolean {
    return this.#decorators.length > 0 || !!this.#wrapping?.hasDecorators;
  }

  /** Enabled or not. */
  get interceptors(): BeanDefinition[] {
    return [...this.#interceptors.keys()];
  }

  /** Enabled or not. */
  get decorators(): readonly BeanDefinition[] {
    return this.#decorators;
  }

  match(type: Type, qualifiers: readonly Annotation[]): readonly BeanDefinition[] {
    const own = this.index.match(type, qualifiers);
    if (!this.parent) return own;
    const inherited = this.parent.match(type, qualifiers);
    return withInherited(own, this.#hidden ? inherited.filter((bean) => !this.#hidden!.has(bean)) : inherited);
  }

  /** What a lookup or an injection point sees: the matches, but under `Any` alone none with an explicit qualifier. */
  lookUp(type: Type, qualifiers: readonly Annotation[]): readonly BeanDefinition[] {
    const beans = this.match(type, qualifiers);
    const asksForAny = qualifiers.length === 1 && qualifiers[0]!.type === Any;
    return asksForAny ? beans.filter((bean) => !bean.qualifiers.some(isExplicit)) : beans;
  }

  bindingsOf(interceptor: BeanDefinition): readonly Annotation[] {
    return this.#interceptors.get(interceptor) ?? this.parent?.bindingsOf(interceptor) ?? [];
  }

  /** The interceptors whose bindings a target has, enabled or not. */
  interceptorsBoundTo(bindings: readonly Annotation[]): BeanDefinition[] {
    const own = this.interceptors.filter((interceptor) => {
      const required = this.bindingsOf(interceptor);
      return required.length > 0 && includesAll(bindings, required);
    });
    return withInherited(own, this.#wrapping?.interceptorsBoundTo(bindings));
  }

  /** The decorators whose delegate a bean matches, enabled or not. */
  decoratorsMatching(types: readonly Type[], qualifiers: readonly Annotation[]): BeanDefinition[] {
    const own = this.#decorators.filter(({ recipe }) => {
      const delegate = recipe.points.find((point) => point.delegate);
      return delegate && types.includes(delegate.type) && includesAll(qualifiers, delegate.qualifiers);
    });
    return withInherited(own, this.#wrapping?.decoratorsMatching(types, qualifiers));
  }

  #addWrapper(bean: BeanDefinition): void {
    if (bean.kind === 'decorator') return void this.#decorators.push(bean);
    const bindings = readBindings(bean, bean.annotated?.annotations ?? bean.annotations, () => bean.toString());
    this.#interceptors.set(bean, bindings);
  }
}

export function enabledInCallOrder(beans: readonly BeanDefinition[]): BeanDefinition[] {
  return inCallOrder(beans.filter(({ enabled }) => enabled));
}
