import type { BeanDefinition } from '../beans/bean-definition.js';
import type { LinkedBean } from '../beans/linked-bean.js';
import type { PlainRecipe } from '../beans/plain-class.js';
import type { Point } from '../beans/point.js';
import { ONLY_ANY, ONLY_DEFAULT } from '../beans/qualifiers.js';
import { mentionPoint } from '../diagnostics/mentions.js';
import { describeFailure, describeQuery, factoryFix, faultOf } from '../diagnostics/resolution-report.js';
import { distinct } from '../errors/block.js';
import { count } from '../errors/failures.js';
import type { Problems } from '../errors/problem.js';
import { includesAll } from '../metadata/annotation-values.js';
import { Dependent } from '../metadata/built-in-annotations.js';
import { append, NONE } from '../metadata/lists.js';
import type { Type } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';
import { breakTie, byPriority } from '../resolution/tie-breaking.js';
import { InjectionPoint } from '../spi/bean.js';
import { EventMetadata } from '../spi/observer.js';
import type { Unlinked } from './unlinked-bean.js';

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

/** What is wrong with a point that did resolve, and the fix. */
function findMisuse(point: Point): readonly [string, string] | undefined {
  const { type, kind, role, member, targets, bean } = point;
  const ofDependent = bean?.scope === Dependent;
  if (point.immediate && type === InjectionPoint && (role !== 'creation' || !ofDependent)) {
    return [
      'injects InjectionPoint',
      'only a @Dependent bean or producer goes to one place: make it one, or drop this',
    ];
  }
  if (type === EventMetadata && role !== 'observer') {
    return ['injects EventMetadata', 'only an observer has an event: list it in the "inject" option of @Observes'];
  }
  if (kind === 'assisted' && (!ofDependent || (member !== 'constructor' && point.position !== undefined))) {
    return ['is assisted()', 'only the constructor and the fields of a @Dependent class can be assisted()'];
  }
  if (kind === 'factory') {
    const made = targets[0]!;
    if (!made.dependent)
      return [`is a factory of ${made.bean.toString()}, which is @${made.scope.name}`, 'make it @Dependent'];
    if (made.assistedCount === point.assistedCount) return undefined;
    const passes = count(point.assistedCount, 'assisted argument');
    return [`passes ${passes}, but ${made.bean.toString()} takes ${made.assistedCount}`, factoryFix(made)];
  }
  const assisted = point.immediate ? targets.find((target) => target.assistedCount > 0) : undefined;
  return assisted && [`injects ${assisted.bean.toString()}, which has assisted() parameters`, factoryFix(assisted)];
}

function reportTogether(registry: Registry, problems: Problems, points: readonly Point[]): void {
  const { type, qualifiers } = points[0]!;
  const isSameQuery = (point: Point): boolean =>
    point.type === type && includesAll(point.qualifiers, qualifiers) && includesAll(qualifiers, point.qualifiers);
  const alike = points.filter(isSameQuery);
  const tied = findTargets(registry, points[0]!);
  const { code, headline, details } = describeFailure(registry, type, qualifiers, tied, alike);
  problems.add(code, headline, { 'needed by': distinct(alike.map(mentionPoint)), ...details });
  // Different types can print alike.
  const others = points.filter((point) => !isSameQuery(point));
  if (others.length > 0) reportTogether(registry, problems, others);
}

/** Resolves points to their beans. Points that fail for one reason make one problem. */
export class PointResolver {
  readonly #failed = new Map<string, Point[]>();
  readonly #registry: Registry;
  readonly #problems: Problems;

  constructor(registry: Registry, problems: Problems) {
    this.#registry = registry;
    this.#problems = problems;
  }

  resolveBean(bean: BeanDefinition): void {
    const linked: Unlinked = bean.linked!;
    if (bean.plain && this.#resolveBare(linked)) return;
    const { recipe, disposal, interception, decorators } = linked;
    this.resolveAll([...recipe.points, ...(disposal?.points ?? NONE)], bean.declaringBean ?? bean);
    const points = (linked.inputs = interception ? [...recipe.points, ...interception.points] : recipe.points);
    const injected = points.flatMap((point) => point.targets.filter((target) => point.creates(target)));
    linked.creates = [...decorators, ...injected];
  }

  /** `receiver` is the bean that a producer, disposer or observer is called on. */
  resolveAll(points: readonly Point[], receiver: BeanDefinition | undefined): void {
    for (const point of points) {
      if (point.declared) this.#resolve(point);
      else if (point.role === 'receiver') point.targets = [receiver!.linked!];
    }
  }

  reportFailures(): void {
    for (const alike of this.#failed.values()) reportTogether(this.#registry, this.#problems, alike);
  }

  #resolve(point: Point): void {
    const registry = this.#registry;
    point.targets = findTargets(registry, point).map(({ linked }) => linked!);
    if (faultOf(point)) return append(this.#failed, describeQuery(registry, point.type, point.qualifiers), point);
    const misuse = findMisuse(point);
    if (!misuse) return;
    const where = mentionPoint(point);
    this.#problems.add('INVALID_INJECTION', `${where.text} ${misuse[0]}`, { where, fix: misuse[1] });
  }

  /** No point is needed if each type gives one bean that cannot ask where it is injected. */
  #resolveBare(linked: Unlinked): boolean {
    const types = (linked.recipe as PlainRecipe).bareTypes;
    if (!types) return false;
    const { index } = this.#registry;
    const beans = Array<LinkedBean>(types.length);
    let hasProxies = false;
    for (let position = 0; position < types.length; position++) {
      const found = index.sole(types[position]!) ?? this.#onlyMatch(types[position]!);
      if (!found || (found.dependent && !found.plain)) return false;
      beans[position] = found.linked!;
      hasProxies ||= found.proxied;
    }
    linked.constructorOnly = true;
    linked.inputs = beans;
    linked.creates = hasProxies ? beans.filter(({ proxied }) => !proxied) : beans;
    return true;
  }

  #onlyMatch(type: Type): BeanDefinition | undefined {
    const found = this.#registry.match(type, ONLY_DEFAULT);
    return found.length === 1 ? found[0] : undefined;
  }
}
