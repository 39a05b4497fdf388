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
  /** Absent if the fix says it, as a guess. */
  readonly because?: Line | readonly Line[];
  readonly fix: string;
  readonly where?: readonly Line[];
}

/** Writes the code that asks for one type with some qualifiers. */
export type Example = (qualifiers: readonly Annotation[]) => string;

/** Such as `dep(Mailer, Fast())` for an injection point, and `get(Mailer, Fast())` for a lookup. */
export function exampleFor(registry: Registry, type: Type, caller: 'dep' | 'get'): Example {
  const write = (qualifier: Annotation): string =>
    describeAnnotation(qualifier).slice(1) + (qualifier.value === undefined ? '()' : '');
  return (qualifiers) => `${caller}(${[registry.names.of(type), ...qualifiers.map(write)].join(', ')})`;
}

/** Finds a qualifier on the consumer's class that a bean of the wanted type has too. */
export function findMisplacedQualifier(registry: Registry, point: Point): Cause | undefined {
  const { bean, type, member, position, declaredQualifiers } = point;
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
      fix: `if it was meant for parameter ${(position ?? 0) + 1}, take it off the class, and write ${exampleFor(registry, type, 'dep')([misplaced])} in its @Inject`,
    }
  );
}

/** Those that the application made with `annotation()`, and that no extension claims. */
export function idleAnnotations({ vocabulary }: Registry, annotations: readonly Annotation[] = []): Annotation[] {
  return vocabulary.ofKind('plain', annotations).filter(({ type: { traits } }) => traits.custom && !traits.requires);
}

export function blameAnnotation({ type }: Annotation): Required<Cause> {
  return {
    because: `@${type.name} was made by annotation(), so it is no qualifier`,
    fix: `if @${type.name} is meant to be one, make it with qualifier('${type.name}')`,
    where: [mentionAnnotationType(type)],
  };
}

/** Finds an `annotation()` of the application on a point, or on only some of the beans that tie. */
export function findFalseQualifier(
  registry: Registry,
  points: readonly Point[],
  tied: readonly BeanDefinition[],
): Cause | undefined {
  const [suspect] = [
    ...points.flatMap(({ annotated }) => idleAnnotations(registry, annotated?.annotations)),
    ...tied
      .flatMap(({ annotations }) => idleAnnotations(registry, annotations))
      .filter((borne) => !tied.every(({ annotations }) => includesAnnotation(annotations, borne))),
  ];
  return suspect && blameAnnotation(suspect);
}
