import type { BeanDefinition } from '../beans/bean-definition.js';
import type { LinkedBean } from '../beans/linked-bean.js';
import type { Point } from '../beans/point.js';
import { ONLY_ANY } from '../beans/qualifiers.js';
import { linesOf, renderBlock, type Details, type Line } from '../errors/block.js';
import type { ProblemDraft } from '../errors/problem.js';
import { AmbiguousResolutionError, UnsatisfiedResolutionError } from '../errors/errors.js';
import type { Annotation } from '../metadata/annotation.js';
import { describeAnnotations } from '../metadata/annotation-values.js';
import { Default } from '../metadata/built-in-annotations.js';
import { isClass, type Type } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';
import { mentionCandidate, mentionOutsider } from './mentions.js';
import { findNearMisses } from './near-misses.js';
import { exampleFor, findFalseQualifier, findMisplacedQualifier, type Cause } from './qualifier-mistakes.js';
import { findAnyInTie, findChooser, findNamesInTie, findOverride, findUnselected, tieFix } from './ties.js';

export { abridge } from '../errors/block.js';

const PRIMITIVES: readonly Type[] = [String, Number, Boolean];

/** Whether a point that needs one bean has none, or several. */
export function faultOf({ kind, targets, delegate }: Point): 'unsatisfied' | 'ambiguous' | undefined {
  if (delegate || (kind !== 'bean' && kind !== 'factory' && kind !== 'optional')) return undefined;
  return targets.length > 1 ? 'ambiguous' : targets.length === 0 && kind !== 'optional' ? 'unsatisfied' : undefined;
}

export function describeQuery(registry: Registry, type: Type, qualifiers: readonly Annotation[]): string {
  return `${registry.names.of(type)} with ${describeAnnotations(qualifiers)}`;
}

function missingBeanFix(name: string, type: Type): string {
  if (PRIMITIVES.includes(type)) return `supply it with Bootstrap.value(${name}, ...) or a producer, under a qualifier`;
  return isClass(type)
    ? `add ${name} or a subclass to Bootstrap.beanClasses(), or supply it with a producer or Bootstrap.value()`
    : `add a class with @Implements(${name}) to Bootstrap.beanClasses() or scan(), or supply it with a producer or Bootstrap.value(${name}, ...)`;
}

/** The causes with their fixes, the likeliest first. `lastFix` holds whatever the cause. */
function describeCauses(found: readonly (Cause | undefined)[], lastFix: string, places: readonly Line[]): Details {
  const causes = found.filter((cause) => cause !== undefined);
  const fixes = [...causes.map(({ fix }) => fix), lastFix];
  return {
    because: causes.flatMap(({ because }) => linesOf(because)),
    where: [...causes.flatMap(({ where = [] }) => where), ...places],
    fix: fixes.map((fix, index) => (index === 0 ? fix : `or ${fix}`)),
  };
}

/** Why a type and qualifiers give no single bean, to `points` or to a lookup. */
export function describeFailure(
  registry: Registry,
  type: Type,
  qualifiers: readonly Annotation[],
  tied: readonly BeanDefinition[],
  points: readonly Point[] = [],
): ProblemDraft {
  const query = describeQuery(registry, type, qualifiers);
  const example = exampleFor(registry, type, points.length > 0 ? 'dep' : 'get');
  const misplacedAt = (suspects: readonly Point[]): Cause | undefined =>
    suspects.map((point) => findMisplacedQualifier(registry, point)).find(Boolean);
  const misplaced = misplacedAt(points);
  const falseQualifier = findFalseQualifier(registry, points, tied);
  const wanted = mentionOutsider(registry, type);
  if (tied.length > 0) {
    const causes = [
      misplaced,
      falseQualifier,
      findUnselected(registry, type, qualifiers),
      findAnyInTie(qualifiers),
      findNamesInTie(qualifiers, tied, example),
      findChooser(registry, type, tied),
      findOverride(tied),
    ];
    const matches = tied.map((bean) => mentionCandidate(bean));
    const details = { matches, ...describeCauses(causes, tieFix(tied), wanted) };
    return { code: 'AMBIGUOUS', headline: `${tied.length} beans match ${query}`, details };
  }
  const misses = findNearMisses(registry, type, qualifiers, { unlisted: true, example });
  // A qualifier that was meant for a parameter also takes @Default from the class that it stands on.
  const hidden = qualifiers.some((qualifier) => qualifier.type === Default) ? registry.match(type, ONLY_ANY) : [];
  const causes = [misplaced ?? misplacedAt(hidden.flatMap(({ recipe }) => recipe.points)), falseQualifier];
  const lastFix = misses[0]?.fix ?? missingBeanFix(registry.names.of(type), type);
  const where = [...misses.flatMap((miss) => miss.where ?? []), ...wanted];
  const details = { close: misses.map(({ line }) => line), ...describeCauses(causes, lastFix, where) };
  return { code: 'UNSATISFIED', headline: `no bean matches ${query}`, details };
}

export function toResolutionError({ code, headline, details }: ProblemDraft): Error {
  const message = renderBlock(headline, details);
  return code === 'AMBIGUOUS' ? new AmbiguousResolutionError(message) : new UnsatisfiedResolutionError(message);
}

export function factoryFix({ bean, assistedCount }: LinkedBean): string {
  return `inject its factory, Factory.of(${bean.className}${', assisted()'.repeat(assistedCount)}), and call create()`;
}
