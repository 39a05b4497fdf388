// An `annotation()` that is used as a qualifier need not fail the boot: the point may just get more than was meant.
import type { BeanDefinition } from '../beans/bean-definition.js';
import type { Point } from '../beans/point.js';
import { ONLY_ANY } from '../beans/qualifiers.js';
import type { Annotation } from '../metadata/annotation.js';
import { includesAnnotation } from '../metadata/annotation-values.js';
import { isDeployed, type Registry } from '../resolution/registry.js';
import { mentionPoint } from './mentions.js';
import { blameAnnotation, idleAnnotations } from './qualifier-mistakes.js';
import { faultOf } from './resolution-report.js';
import { mayHear } from './warnings.js';

/** An annotation on a point alone may be there to be read. One on both ends was meant to pair them. */
function failsToPair(registry: Registry, point: Point, mark: Annotation): boolean {
  const bears = ({ annotations }: { annotations: readonly Annotation[] }): boolean =>
    includesAnnotation(annotations, mark);
  if (point.kind === 'emitter') {
    return registry.observers.some((observer) => {
      const method = observer.annotated;
      return method && mayHear(observer, point) && [method, ...method.parameters.slice(0, 1)].some(bears);
    });
  }
  const given = point.kind === 'instance' ? registry.match(point.type, point.qualifiers) : undefined;
  const beans = given ?? point.targets.map(({ bean }) => bean as BeanDefinition);
  return !faultOf(point) && !beans.every(bears) && registry.match(point.type, ONLY_ANY).some(bears);
}

export function warnOfFalseQualifiers(registry: Registry, bean: BeanDefinition): void {
  if (!isDeployed(bean)) return;
  for (const point of bean.recipe.points) {
    if (!point.annotated?.annotations.some(({ type }) => type.traits.custom)) continue;
    for (const mark of idleAnnotations(registry, point.annotated.annotations)) {
      if (!failsToPair(registry, point, mark)) continue;
      const { because, where, fix } = blameAnnotation(mark);
      const chosen = point.kind === 'emitter' ? 'observers' : 'beans';
      registry.warn('NO_EFFECT', `@${mark.type.name} on ${point.toString()} does not choose among ${chosen}`, {
        because,
        where: [mentionPoint(point), ...where],
        fix,
      });
    }
  }
}
