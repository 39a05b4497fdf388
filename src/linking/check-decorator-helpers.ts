import type { BeanDefinition } from '../beans/bean-definition.js';
import { helpersOf } from '../beans/decorator-helpers.js';
import { isClass, nameOf } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';

/**
 * Warns where a seeming helper has the name of one of the bean's methods. A token does not say which methods it has, so
 * there it replaces the bean's. Under a class it does not, though it may implement an abstract method.
 */
export function checkDecoratorHelpers(registry: Registry, bean: BeanDefinition, decorator: BeanDefinition): void {
  const decorated = decorator.recipe.points.find(({ delegate }) => delegate)!.type;
  if (!isClass(bean.declaredType) || decorator.recipe.kind !== 'class') return;
  const prototype = decorator.recipe.type.class.prototype as object;
  const beanPrototype = bean.declaredType.prototype as object;
  for (const helper of helpersOf(prototype, decorated)) {
    if (!(helper in beanPrototype) || helper in Object.prototype) continue;
    const name = String(helper);
    const [effect, otherwise] = isClass(decorated)
      ? [
          'so it does not replace',
          `; if it should replace it, give ${nameOf(decorated)} a method ${name}() with a body`,
        ]
      : ['but replaces', ''];
    const headline = `${decorator.toString()}.${name}() looks like a helper, ${effect} that of ${bean.toString()}`;
    registry.warn('HIDDEN_METHOD', headline, { fix: `if it is a helper, rename it to #${name}${otherwise}` });
  }
}
