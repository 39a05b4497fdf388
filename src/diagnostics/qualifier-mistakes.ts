// Mistakes with qualifiers that show only as an ambiguous or unsatisfied point.
import { BeanDefinition } from '../beans/bean-definition.js';
import type { Point } from '../beans/point.js';
import { isDistinguishing, ONLY_ANY } from '../beans/qualifiers.js';
import type { Line } from '../errors/block.js';
import type { Annotation } from '../metadata/annotation.js';
import { describeAnnotation, includesAnnotation } from '../metadata/annotation-values.js';
import { Named } from '../metadata/built-in-annotations.js';
import type { Type } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';
import { mentionAnnotationType } from './mentions.js';

/** A likely cause of a failure, and its cure. */
export interface Cause {
  readonly because: string;
  readonly fix: string;
  readonly where?: readonly Line[];
}

/** A dependency as it would be written, such as `dep(Mailer, Fast())`. */
export function writeDependency(registry: Registry, type: Type, qualifier: Annotation): string {
  const call = describeAnnotation(qualifier).slice(1) + (qualifier.value === undefined ? '()' : '');
  return `dep(${registry.names.of(type)}, ${call})`;
}

/** Finds a qualifier on the consumer's class that a bean of the wanted type has too. */
export function findMisplacedQualifier(registry: Registry, point: Point): Cause | undefined {
  const { bean, type, member, declaredQualifiers } = point;
  if (!(bean instanceof BeanDefinition) || member !== 'constructor' || declaredQualifiers.length > 0) return undefined;
  const offered = registry.match(type, ONLY_ANY).filter((other) => other !== bean);
  const misplaced = bean.qualifiers.find(
    (own) =>
      (isDistinguishing(own) || own.type === Named) &&
      offered.some(({ qualifiers }) => includesAnnotation(qualifiers, own)),
  );
  return (
    misplaced && {
      because: `${describeAnnotation(misplaced)} on the class ${bean.toString()} qualifies that bean, not its parameters`,
      fix: `if it was meant for the parameter, move it there: @Inject(${writeDependency(registry, type, misplaced)})`,
    }
  );
}

/** Finds an `annotation()` of the application on a point, or on only some of the beans that tie. */
export function findFalseQualifier(
  { vocabulary }: Registry,
  points: readonly Point[],
  tied: readonly BeanDefinition[],
): Cause | undefined {
  const idle = (annotations: readonly Annotation[] = []): Annotation[] =>
    vocabulary.ofKind('plain', annotations).filter(({ type: { traits } }) => traits.custom && !traits.requires);
  const [suspect] = [
    ...points.flatMap(({ annotated }) => idle(annotated?.annotations)),
    ...tied
      .flatMap(({ annotations }) => idle(annotations))
      .filter((borne) => !tied.every(({ annotations }) => includesAnnotation(annotations, borne))),
  ];
  if (!suspect) return undefined;
  const { name } = suspect.type;
  return {
    because: `@${name} was made by annotation(), so it does not tell beans apart`,
    fix: `if @${name} is meant to, make it with qualifier('${name}')`,
    where: [mentionAnnotationType(suspect.type)],
  };
}
