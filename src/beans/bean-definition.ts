import { mention, type Mention } from '../errors/mention.js';
import type { Locate, Place } from '../errors/place.js';
import type { Details, ProblemCode, ProblemDraft } from '../errors/problem.js';
import type { Annotation, AnnotationType } from '../metadata/annotation.js';
import { ApplicationScoped, Dependent, Singleton } from '../metadata/built-in-annotations.js';
import type { MemberName } from '../metadata/declarations.js';
import { Element, type Member } from '../metadata/elements.js';
import { NONE } from '../metadata/lists.js';
import { isInLibrary, placeOfClass, placeOfFunction } from './places.js';
import { TypeModel } from '../metadata/type-model.js';
import { nameOf, type Class, type Type } from '../metadata/types.js';
import type { BeanAttributes, BeanKind } from '../spi/bean.js';
import type { DescribedBean } from './describe-bean.js';
import type { LinkedBean } from './linked-bean.js';
import type { Names } from './names.js';
import type { ObserverDefinition } from './observer-definition.js';
import type { Point } from './point.js';
import { UNQUALIFIED_BEAN } from './qualifiers.js';
import { isAsyncRecipe, type Disposal, type MethodCall, type Recipe } from './recipe.js';
import type { Vocabulary } from './vocabulary.js';

/** What annotations mean and what classes are called, in one container. */
export interface Lexicon {
  readonly vocabulary: Vocabulary;
  readonly names: Names;
  /** How many ancestors the container has. */
  readonly generation: number;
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

const NO_ATTRIBUTES = plainAttributes(NONE, Dependent);

/** The draft of a bean, which boot builds up and extensions change. They see it through the read-only `Bean`. */
export class BeanDefinition extends Element implements DescribedBean {
  declare annotations: readonly Annotation[];
  #attributes = NO_ATTRIBUTES;
  // What the attributes imply. Boot reads these for every bean before V8 has optimized anything, when a getter is slow.
  dependent = true;
  proxied = false;
  /** Whether one instance serves the whole container. */
  global = false;
  unqualified = true;
  readonly injectable: boolean;
  /**
   * Whether it is a class with no more than a scope, types and a constructor that takes bare types. Most beans are, and
   * have nothing to check but their dependencies. New attributes, a replaced injection target or a decorator clear it.
   */
  plain = false;
  /** Set for the container's own beans, which need no checks. */
  trusted = false;

  /** The name of the module that added it through `Bootstrap.use`. */
  module: string | undefined = undefined;
  /** The call of `Bootstrap` that added it, for a bean that has no class or function to stand for it. */
  call: Locate | undefined = undefined;

  /** Whether `Bootstrap.provide` or `replace` gave it its types. */
  provided = false;

  recipe!: Recipe;
  disposal: Disposal | undefined = undefined;
  declaringBean: BeanDefinition | undefined = undefined;
  producers: readonly BeanDefinition[] = NONE;
  disposers: readonly MethodCall[] = NONE;
  observers: readonly ObserverDefinition[] = NONE;
  /** The arguments that each of its invokers looks up. */
  invokerPoints: readonly Point[][] = NONE;
  /** Its mistakes. They are reported unless an extension vetoes it. */
  problems: readonly ProblemDraft[] = NONE;

  /** The position in the order added. */
  order = 0;
  enabled = false;
  vetoed = false;
  /** Its priority once `AfterTypeDiscovery` has had its say. */
  rank: number | undefined = undefined;
  /** Its position in `Bootstrap.alternatives`, `interceptors` or `decorators`. */
  listed: number | undefined = undefined;

  /** What it became, once the deployment is linked. */
  linked: LinkedBean | undefined = undefined;

  constructor(
    readonly lexicon: Lexicon,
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
    return this.lexicon.vocabulary;
  }

  /** Replaced as a whole, never changed in place. */
  get attributes(): BeanAttributes {
    return this.#attributes;
  }

  set attributes(attributes: BeanAttributes) {
    const { scope, qualifiers } = (this.#attributes = attributes);
    this.unqualified = qualifiers === UNQUALIFIED_BEAN;
    this.dependent = scope === Dependent;
    this.global = scope === Singleton || scope === ApplicationScoped;
    this.proxied = this.lexicon.vocabulary.traitsOf(scope).normal;
    this.plain = false;
  }

  /** Makes the attributes read-only before an extension sees them. Beans that none sees are spared the cost. */
  seal(): this {
    const { types, qualifiers, stereotypes } = Object.freeze(this.#attributes);
    Object.freeze(types);
    if (qualifiers !== UNQUALIFIED_BEAN || stereotypes !== NONE)
      for (const list of [qualifiers, stereotypes]) Object.freeze(list);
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
    return this.linked?.async ?? isAsyncRecipe(this.recipe);
  }

  get injectionPoints(): readonly Point[] {
    const points = [...this.recipe.points, ...(this.disposal?.points ?? NONE), ...this.invokerPoints.flat()];
    return points.filter((point) => point.declared);
  }

  get className(): string {
    const id = this.annotated instanceof TypeModel ? this.annotated.id : undefined;
    return this.lexicon.names.of(this.beanClass) + (id === undefined ? '' : ` [${id}]`);
  }

  describeMember(member: Member): string {
    return `${this.className}.${String(member.name)}${member.isMethod ? '()' : ''}`;
  }

  /** Where it is written, or where its class declares `member`. */
  locate(member?: MemberName): Place | undefined {
    const { annotated, beanClass, recipe } = this;
    if (this.kind === 'built-in') return undefined;
    if (this.call && member === undefined) return this.call();
    if (annotated && !(annotated instanceof TypeModel)) return placeOfClass(beanClass, member ?? annotated.name);
    if (beanClass !== Object) return placeOfClass(beanClass, member);
    const place = recipe.kind === 'function' ? placeOfFunction(recipe.produce) : undefined;
    // The insides of an extension from a library would tell its user nothing.
    return place && this.source !== undefined && isInLibrary(place) ? undefined : place;
  }

  mention(member?: Member): Mention {
    return mention(member ? this.describeMember(member) : this.toString(), () => this.locate(member?.name), this);
  }

  addProblem(code: ProblemCode, headline: string, details: Details): void {
    this.problems = [...this.problems, { code, headline, details }];
  }

  override toString(): string {
    if (this.annotated && !(this.annotated instanceof TypeModel)) return this.describeMember(this.annotated);
    return this.beanClass === Object ? nameOf(this.declaredType) : this.className;
  }
}
