import type { BeanDefinition } from '../beans/bean-definition.js';
import { describeBean } from '../beans/describe-bean.js';
import type { LinkedBean } from '../beans/linked-bean.js';
import { renderBlock, type ProblemDraft } from '../errors/problem.js';
import { AmbiguousResolutionError, UnsatisfiedResolutionError } from '../errors/errors.js';
import type { Annotation } from '../metadata/annotation.js';
import { describeAnnotations } from '../metadata/annotation-values.js';
import { isClass, type Type } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';
import { competesAsAlternative } from '../resolution/tie-breaking.js';
import { findNearMisses } from './near-misses.js';

const MAX_LINES = 10;
const PRIMITIVES: readonly Type[] = [String, Number, Boolean];

export function abridge(lines: readonly string[]): readonly string[] {
  return lines.length > MAX_LINES + 1 ? [...lines.slice(0, MAX_LINES), `and ${lines.length - MAX_LINES} more`] : lines;
}

export function describeQuery(registry: Registry, type: Type, qualifiers: readonly Annotation[]): string {
  return `${registry.names.of(type)} with ${describeAnnotations(qualifiers)}`;
}

function tieFix(tied: readonly BeanDefinition[]): string {
  if (tied.every(competesAsAlternative)) return 'give one of these alternatives a higher @Priority than the rest';
  const classes = tied.filter(({ kind }) => kind === 'class');
  const base = classes.find((parent) => classes.some((child) => child.beanClass.prototype instanceof parent.beanClass));
  return base
    ? `if ${base.toString()} is only a base class, mark it @Vetoed; to replace it, mark its subclass @Specializes`
    : 'give one a qualifier, or mark one @Alternative or @DefaultBean';
}

function missingBeanFix(name: string, type: Type): string {
  if (PRIMITIVES.includes(type)) return `supply it with Bootstrap.value(${name}, ...) or a producer, under a qualifier`;
  return isClass(type)
    ? `add ${name} or a subclass to Bootstrap.beanClasses(), or supply it with a producer or Bootstrap.value()`
    : `add a class with @Implements(${name}), a producer, or Bootstrap.value(${name}, ...)`;
}

/** Why a type and qualifiers give no single bean. Boot and lookups report it alike. */
export function describeFailure(
  registry: Registry,
  type: Type,
  qualifiers: readonly Annotation[],
  tied: readonly BeanDefinition[],
): ProblemDraft {
  const query = describeQuery(registry, type, qualifiers);
  if (tied.length > 0) {
    const details = { matches: abridge(tied.map(describeBean)), fix: tieFix(tied) };
    return { code: 'AMBIGUOUS', headline: `${tied.length} beans match ${query}`, details };
  }
  const misses = findNearMisses(registry, type, qualifiers);
  const fix = misses[0]?.fix ?? missingBeanFix(registry.names.of(type), type);
  return {
    code: 'UNSATISFIED',
    headline: `no bean matches ${query}`,
    details: { close: abridge(misses.map(({ text }) => text)), fix },
  };
}

export function toResolutionError({ code, headline, details }: ProblemDraft): Error {
  const message = renderBlock(headline, details);
  return code === 'AMBIGUOUS' ? new AmbiguousResolutionError(message) : new UnsatisfiedResolutionError(message);
}

export function factoryFix({ bean, assistedCount }: LinkedBean): string {
  return `inject its factory, Factory.of(${bean.className}${', assisted()'.repeat(assistedCount)}), and call create()`;
}
