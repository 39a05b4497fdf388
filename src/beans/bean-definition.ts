import type { Details, ProblemCode } from '../errors/problem.js';
import type { Annotation, AnnotationType } from '../metadata/annotation.js';
import { ApplicationScoped, Dependent, Singleton } from '../metadata/built-in-annotations.js';
import { Element, type Member } from '../metadata/elements.js';
import { NONE } from '../metadata/lists.js';
import { TypeModel } from '../metadata/type-model.js';
import { nameOf, type Class, type Type } from '../metadata/types.js';
import type { Bean, BeanAttributes, BeanKind } from '../spi/bean.js';
import type { Interception } from './interception.js';
import type { Names } from './names.js';
import type { ObserverDefinition } from './observer-definition.js';
import type { Point } from './point.js';
import { UNQUALIFIED_BEAN } from './qualifiers.js';
import { plainRecipe, type Disposal, type MethodCall, type Recipe } from './recipe.js';
import type { Vocabulary } from './vocabulary.js';

/** What definitions need from the boot that they belong to. */
export interface Setting {
  readonly vocabulary: Vocabulary;
  readonly names: Names;
}

/** A mistake in a definition. It becomes a problem unless an extension vetoes the bean. */
export interface Fault {
  readonly code: ProblemCode;
  readonly headline: string;
  readonly details: Details;
}

/** The attributes of a bean that declares no more than types and a scope. */
export function plainAttributes(types: readonly Type[], scope: AnnotationType): BeanAttributes {
  return {
    types,
    qualifiers: UNQUALIFIED_BEAN,
    scope,
    name: undefined,
    stereotypes: NONE,
    alternative: false,
    priority: undefined,
  };
}

/** The `index` of a bean that validation has not reached. */
export const UNPLACED = -1;

const NO_ATTRIBUTES = plainAttributes(NONE, Dependent);

/** A bean as boot builds it up. Extensions see it through the read-only `Bean`. */
export class BeanDefinition extends Element implements Bean {
  declare annotations: readonly Annotation[];
  #attributes = NO_ATTRIBUTES;
  // What the scope implies. Boot reads these for every bean before V8 has optimized anything, when a getter is slow.
  dependent = true;
  proxied = false;
  /** Whether one instance serves the whole container. */
  global = false;
  readonly injectable: boolean;
  /**
   * Whether it is a class with no more than a scope, types and a constructor that takes bare types. Most beans are, and
   * have nothing to check but their dependencies. New attributes, a replaced injection target or a decorator clear it.
   */
  plain = false;

  #recipe: Recipe | undefined = undefined;
  disposal: Disposal | undefined = undefined;
  declaringBean: BeanDefinition | undefined = undefined;
  producers: readonly BeanDefinition[] = NONE;
  disposers: readonly MethodCall[] = NONE;
  observers: readonly ObserverDefinition[] = NONE;
  faults: readonly Fault[] = NONE;

  /** The position in the order added. */
  order = 0;
  enabled = false;
  vetoed = false;
  /** Its priority once `AfterTypeDiscovery` has had its say. */
  rank: number | undefined = undefined;
  /** Its position in `Bootstrap.alternatives`, `interceptors` or `decorators`. */
  listed: number | undefined = undefined;

  // Validation sets these.
  /** Of a plain class: the bean for each parameter of its constructor. */
  arguments: readonly BeanDefinition[] | undefined = undefined;
  interception: Interception | undefined = undefined;
  decorators: readonly BeanDefinition[] = NONE;
  /** Whether a dependency or a replaced step is asynchronous. */
  madeAsync = false;
  /** The longest chain of beans that creating this one may create. */
  depth = 0;
  /** The same, for chains of dependent beans only. */
  dependentDepth = 0;
  /** Its place among the deployed beans, each of which comes after those that it creates. */
  index = UNPLACED;

  constructor(
    readonly setting: Setting,
    readonly kind: BeanKind,
    public beanClass: Class,
    public declaredType: Type,
    public annotated: TypeModel | Member | undefined,
    readonly source: string | undefined,
  ) {
    super(NONE);
    this.injectable = kind !== 'interceptor' && kind !== 'decorator';
  }

  get vocabulary(): Vocabulary {
    return this.setting.vocabulary;
  }

  /** Replaced as a whole, never changed in place. */
  get attributes(): BeanAttributes {
    return this.#attributes;
  }

  set attributes(attributes: BeanAttributes) {
    const { scope } = (this.#attributes = attributes);
    this.dependent = scope === Dependent;
    this.global = scope === Singleton || scope === ApplicationScoped;
    this.proxied = this.setting.vocabulary.traitsOf(scope).normal;
    this.plain = false;
  }

  /** A plain class gets its recipe, and so its injection points, only if someone asks. */
  get recipe(): Recipe {
    return (this.#recipe ??= plainRecipe(this));
  }

  set recipe(recipe: Recipe) {
    this.#recipe = recipe;
  }

  /** Once it has, an extension may have changed its points. */
  get hasRecipe(): boolean {
    return this.#recipe !== undefined;
  }

  /** Makes the attributes read-only before an extension sees them. Beans that none sees are spared the cost. */
  seal(): this {
    const { types, qualifiers, stereotypes } = Object.freeze(this.#attributes);
    Object.freeze(types);
    if (!this.plain) for (const list of [qualifiers, stereotypes]) Object.freeze(list);
    return this;
  }

  get types(): readonly Type[] {
    return this.#attributes.types;
  }

  get qualifiers(): readonly Annotation[] {
    return this.#attributes.qualifiers;
  }

  get scope(): AnnotationType {
    return this.#attributes.scope;
  }

  get name(): string | undefined {
    return this.#attributes.name;
  }

  get stereotypes(): readonly AnnotationType[] {
    return this.#attributes.stereotypes;
  }

  get alternative(): boolean {
    return this.#attributes.alternative;
  }

  get priority(): number | undefined {
    return this.#attributes.priority;
  }

  get async(): boolean {
    if (this.plain) return this.madeAsync;
    const { recipe } = this;
    if (this.madeAsync || this.interception?.postConstruct.advice.some(({ method }) => method?.async)) return true;
    if (recipe.kind === 'class') return recipe.initializers.some(isAsync) || recipe.postConstruct.some(isAsync);
    return recipe.kind === 'member' ? recipe.member.async : recipe.kind === 'function' && recipe.async;
  }

  get assistedCount(): number {
    return this.plain ? 0 : this.recipe.points.filter(({ kind }) => kind === 'assisted').length;
  }

  /** What is filled before an instance is made: the recipe's points, and then its interceptors. */
  get creationPoints(): readonly Point[] {
    return this.interception ? [...this.recipe.points, ...this.interception.points] : this.recipe.points;
  }

  get injectionPoints(): readonly Point[] {
    return [...this.recipe.points, ...(this.disposal?.points ?? NONE)].filter((point) => point.declared);
  }

  get className(): string {
    const id = this.annotated instanceof TypeModel ? this.annotated.id : undefined;
    return this.setting.names.of(this.beanClass) + (id === undefined ? '' : ` [${id}]`);
  }

  describeMember(member: Member): string {
    return `${this.className}.${String(member.name)}${member.isMethod ? '()' : ''}`;
  }

  fault(code: ProblemCode, headline: string, details: Details): void {
    this.faults = [...this.faults, { code, headline, details }];
  }

  override toString(): string {
    if (this.annotated && !(this.annotated instanceof TypeModel)) return this.describeMember(this.annotated);
    return this.beanClass === Object ? nameOf(this.declaredType) : this.className;
  }
}

function isAsync(member: Member): boolean {
  return member.async;
}

/** The bean with its origin, such as `SmtpMailer (class, @ApplicationScoped)`. */
export function describeBean(bean: Bean): string {
  const facts = [bean.kind, `@${bean.scope.name}`];
  if (bean.alternative) facts.push('@Alternative');
  if (bean.priority !== undefined) facts.push(`priority ${bean.priority}`);
  if (bean.source !== undefined) facts.push(`from extension "${bean.source}"`);
  return `${bean.toString()} (${facts.join(', ')})`;
}
