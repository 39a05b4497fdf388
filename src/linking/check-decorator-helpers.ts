import type { BeanDefinition } from '../beans/bean-definition.js';
import { helpersOf } from '../beans/decorator-helpers.js';
import { isClass } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';

/** A token does not say which methods it has, so every method of its decorator replaces the bean's. */
export function checkDecoratorHelpers(registry: Registry, bean: BeanDefinition, decorator: BeanDefinition): void {
  const decorated = decorator.recipe.points.find(({ delegate }) => delegate)!.type;
  if (isClass(decorated) || !isClass(bean.declaredType) || decorator.recipe.kind !== 'class') return;
  for (const helper of helpersOf(decorator.recipe.type.class.prototype as object, decorated)) {
    if (!(helper in bean.declaredType.prototype) || helper in Object.prototype) continue;
    const name = String(helper);
    registry.warn(
      'HIDDEN_METHOD',
      `${decorator.toString()}.${name}() looks like a helper, but replaces that of ${bean.toString()}`,
      {
        fix: `if it is a helper, rename it to #${name}`,
      },
    );
  }
}
