// The short way to define a class, for those that are `BeanDefinition.plain`. It gives what the long way would.
import type { AnnotationType } from '../metadata/annotation.js';
import { Dependent, Implements } from '../metadata/built-in-annotations.js';
import { NONE } from '../metadata/lists.js';
import { Inject } from '../metadata/member-annotations.js';
import { lineageOf, type TypeModel } from '../metadata/type-model.js';
import { isType, parentOf, type Type } from '../metadata/types.js';
import { InjectionPoint } from '../spi/bean.js';
import { readTypes } from './attributes.js';
import { BeanDefinition, plainAttributes, type Lexicon } from './bean-definition.js';
import type { LinkedBean } from './linked-bean.js';
import { Point, type Site } from './point.js';
import type { ClassRecipe } from './recipe.js';

/** The recipe of a plain class. It builds its injection points only if someone asks for them. */
export class PlainRecipe implements ClassRecipe {
  readonly kind = 'class';
  readonly fields = NONE;
  readonly initializers = NONE;
  readonly postConstruct = NONE;
  readonly preDestroy = NONE;
  private built: Point[] | undefined = undefined;

  constructor(
    private readonly bean: BeanDefinition,
    readonly type: TypeModel,
    /** What the constructor takes, until the points are built and an extension may have changed them. */
    public bareTypes: readonly Type[] | undefined,
  ) {}

  get points(): Point[] {
    const { bean, bareTypes } = this;
    this.bareTypes = undefined;
    return (this.built ??= this.type.parameters.map((annotated, position) => {
      const site: Site = { role: 'creation', bean, member: 'constructor', position, annotated };
      const point = new Point(site, 'bean', bareTypes![position]!, NONE);
      const linked = bean.linked?.inputs[position] as LinkedBean | undefined;
      if (linked) point.targets = [linked];
      return point;
    }));
  }
}

/** Gives `undefined` if the class is not plain. */
export function definePlainClass(
  lexicon: Lexicon,
  type: TypeModel,
  source: string | undefined,
): BeanDefinition | undefined {
  const { annotations, dependencies } = type;
  if (type.members.length > 0 || !dependencies?.every(isType) || type.class === Object) return undefined;
  if (dependencies.includes(InjectionPoint)) return undefined;
  let scope: AnnotationType | undefined;
  let hasMoreTypes = false;
  for (let index = 0; index < annotations.length; index++) {
    const borne = annotations[index]!.type;
    if (borne === Implements) hasMoreTypes = true;
    else if (!scope && borne.kind === 'scope' && borne.traits.requires === undefined) scope = borne;
    else if (borne !== Inject) return undefined;
  }

  const bean = new BeanDefinition(lexicon, 'class', type.class, type.class, type, source);
  bean.annotations = annotations;
  bean.recipe = new PlainRecipe(bean, type, dependencies);
  const standsAlone = !hasMoreTypes && !parentOf(type.class);
  const types = standsAlone ? [type.class, Object] : readTypes(bean, lineageOf(type.class).reverse());
  bean.attributes = plainAttributes(types, scope ?? Dependent);
  bean.plain = bean.problems.length === 0;
  return bean;
}
