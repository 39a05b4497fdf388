import type { BeanDefinition } from '../beans/bean-definition.js';
import type { LinkedBean } from '../beans/linked-bean.js';
import { isAsyncRecipe, type Interception } from '../beans/recipe.js';
import { AutoClose } from '../metadata/built-in-annotations.js';
import { NONE } from '../metadata/lists.js';

/** A `LinkedBean` while this folder still writes to it. */
export type Unlinked = { -readonly [K in keyof LinkedBean]: LinkedBean[K] };

/** The `index` of a bean that the walk over the graph has not reached. */
export const UNPLACED = -1;

/** Every bean gets its linked form before any is filled in, since they may refer to each other in a circle. */
export function startLinking(bean: BeanDefinition): Unlinked {
  return (bean.linked = {
    bean,
    generation: bean.lexicon.generation,
    index: UNPLACED,
    slot: UNPLACED,
    scope: bean.scope,
    dependent: bean.dependent,
    global: bean.global,
    proxied: bean.proxied,
    async: false,
    destructible: false,
    constructorOnly: false,
    assistedCount: 0,
    depth: 0,
    dependentDepth: 0,
    recipe: bean.recipe,
    disposal: bean.disposal,
    interception: undefined,
    decorators: NONE,
    inputs: NONE,
    creates: NONE,
  });
}

function isDestructible({ bean, recipe, disposal, interception }: LinkedBean): boolean {
  if (recipe.kind === 'value') return false;
  if (disposal || bean.has(AutoClose) || interception?.preDestroy.advice.length) return true;
  return recipe.kind === 'class' && (recipe.preDestroy.length > 0 || recipe.replacement !== undefined);
}

/** Works out what follows from the bean's own steps. What it takes over from its dependencies comes later. */
export function describeSteps(bean: Unlinked, interception: Interception | undefined): void {
  const { recipe } = bean;
  bean.interception = interception;
  bean.async = isAsyncRecipe(recipe) || !!interception?.postConstruct.advice.some(({ method }) => method?.async);
  bean.destructible = isDestructible(bean);
  bean.assistedCount = recipe.points.filter(({ kind }) => kind === 'assisted').length;
}
