import type { BeanDefinition } from '../beans/bean-definition.js';
import type { ObserverDefinition } from '../beans/observer-definition.js';
import type { Point } from '../beans/point.js';
import { ONLY_ANY, ONLY_DEFAULT } from '../beans/qualifiers.js';
import { count } from '../errors/failures.js';
import type { Problems } from '../errors/problem.js';
import { includesAll } from '../metadata/annotation-values.js';
import { append } from '../metadata/lists.js';
import type { TypeModel } from '../metadata/type-model.js';
import type { Type } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';
import { breakTie, byPriority } from '../resolution/tie-breaking.js';
import { InjectionPoint } from '../spi/bean.js';
import { EventMetadata } from '../spi/observer.js';
import { abridge, describeFailure, describeQuery, factoryFix } from './resolution-report.js';

function findTargets(registry: Registry, point: Point): readonly BeanDefinition[] {
  const { kind, type, qualifiers } = point;
  if (kind === 'emitter' || kind === 'assisted' || point.delegate) return [];
  if (kind === 'all') return byPriority(registry.lookUp(type, qualifiers));
  if (kind !== 'factory') return breakTie(registry.lookUp(type, qualifiers));
  // A factory names its class, so the class's own qualifiers and its subclasses should not get in the way.
  const tied = breakTie(registry.match(type, point.declaredQualifiers.length > 0 ? qualifiers : ONLY_ANY));
  const exact = tied.filter((bean) => bean.declaredType === type);
  return exact.length > 0 ? exact : tied;
}

function isResolved({ kind, targets, delegate }: Point): boolean {
  if (kind === 'bean' || kind === 'factory') return targets.length === 1 || delegate;
  return kind !== 'optional' || targets.length < 2;
}

/** What is wrong with a point that did resolve, and the fix. */
function findMisuse(point: Point): readonly [string, string] | undefined {
  const { type, kind, role, member, targets, bean } = point;
  if (point.immediate && type === InjectionPoint && (role !== 'creation' || !bean?.dependent)) {
    return [
      'injects InjectionPoint',
      'only a @Dependent bean or producer goes to one place: make it one, or drop this',
    ];
  }
  if (type === EventMetadata && role !== 'observer') {
    return ['injects EventMetadata', 'only an observer has an event: list it in the "inject" option of @Observes'];
  }
  if (kind === 'assisted' && (member !== 'constructor' || !bean?.dependent)) {
    return ['is assisted()', 'only the constructor of a @Dependent class can take assisted() parameters'];
  }
  if (kind === 'factory') {
    const made = targets[0]!;
    if (!made.dependent)
      return [`is a factory of ${made.toString()}, which is @${made.scope.name}`, 'make it @Dependent'];
    if (made.assistedCount === point.assistedCount) return undefined;
    const passes = count(point.assistedCount, 'assisted argument');
    return [`passes ${passes}, but ${made.toString()} takes ${made.assistedCount}`, factoryFix(made)];
  }
  const assisted = point.immediate ? targets.find((target) => target.assistedCount > 0) : undefined;
  return assisted && [`injects ${assisted.toString()}, which has assisted() parameters`, factoryFix(assisted)];
}

function isOrdinary(bean: BeanDefinition): boolean {
  return bean.kind !== 'built-in' && bean.assistedCount === 0;
}

function reportTogether(registry: Registry, problems: Problems, points: readonly Point[]): void {
  const { type, qualifiers, targets } = points[0]!;
  const isSameQuery = (point: Point): boolean =>
    point.type === type && includesAll(point.qualifiers, qualifiers) && includesAll(qualifiers, point.qualifiers);
  const { code, headline, details } = describeFailure(registry, type, qualifiers, targets);
  const places = points.filter(isSameQuery).map(describePlace);
  problems.add(code, headline, { 'needed by': abridge([...new Set(places)]), ...details });
  // Different types can print alike.
  const others = points.filter((point) => !isSameQuery(point));
  if (others.length > 0) reportTogether(registry, problems, others);
}

function describePlace(point: Point): string {
  const source = point.bean?.source;
  return point.toString() + (source === undefined ? '' : ` (from extension "${source}")`);
}

/** Resolves each point to its beans. Points that fail for one reason make one problem. */
export function resolvePoints(
  registry: Registry,
  problems: Problems,
  beans: readonly BeanDefinition[],
  observers: readonly ObserverDefinition[],
): void {
  const failed = new Map<string, Point[]>();
  const resolve = (point: Point): void => {
    if (!point.declared) return;
    point.targets = findTargets(registry, point);
    if (!isResolved(point)) return append(failed, describeQuery(registry, point.type, point.qualifiers), point);
    const misuse = findMisuse(point);
    if (misuse) problems.add('INVALID_INJECTION', `${describePlace(point)} ${misuse[0]}`, { fix: misuse[1] });
  };
  // Nothing can be wrong with a plain class that finds one ordinary bean for each of its types.
  const findOrdinary = (type: unknown): BeanDefinition | undefined => {
    const beans = registry.match(type as Type, ONLY_DEFAULT);
    return beans.length === 1 && (beans[0]!.plain || isOrdinary(beans[0]!)) ? beans[0] : undefined;
  };
  beans.forEach((bean) => {
    const found = bean.plain && !bean.hasRecipe && (bean.annotated as TypeModel).dependencies!.map(findOrdinary);
    if (found && !found.includes(undefined)) bean.arguments = found as BeanDefinition[];
    else for (const point of [...bean.recipe.points, ...(bean.disposal?.points ?? [])]) resolve(point);
  });
  for (const observer of observers) observer.injectionPoints.forEach(resolve);
  for (const alike of failed.values()) reportTogether(registry, problems, alike);
}
