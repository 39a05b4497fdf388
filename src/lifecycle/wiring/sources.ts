// Checks the arguments of the calls of `Bootstrap` that add one bean, and keeps them for boot.
import { toProduceFunction } from '../../beans/function-recipe.js';
import { toAnnotation, type Annotation, type AnnotationLike, type AnnotationType } from '../../metadata/annotation.js';
import { includesAll } from '../../metadata/annotation-values.js';
import { requireClass, requireFunction } from '../../metadata/arguments.js';
import { Dependent, Singleton } from '../../metadata/built-in-annotations.js';
import { Dependency, type Injectable, type InjectedAll } from '../../metadata/dependency.js';
import type { Callable } from '../../metadata/elements.js';
import type { ListMisfit, Unless } from '../../metadata/misfits.js';
import { checkOptionNames, checkOptions, LIST } from '../../metadata/options.js';
import { describeValue, Forward, requireType, type TypeRef } from '../../metadata/types.js';
import type { BeanSource, ProvidedClass, SuppliedBean } from '../settings.js';

/** The options of `Bootstrap.factory`. */
export interface FactoryOptions<T> {
  /** The default is `Dependent`. */
  readonly scope?: AnnotationType | Annotation;
  /** The default is `Default`. */
  readonly qualifiers?: readonly AnnotationLike[];
  /** Cleans up a product, and may be async. The default is to do nothing. */
  readonly dispose?: (product: T) => unknown;
}

/** The options of `Bootstrap.provide` and `Bootstrap.replace`. Each overrides what the class says. */
export interface ProvideOptions<
  L extends readonly Injectable[] = readonly Injectable[],
  P extends readonly unknown[] = readonly unknown[],
> {
  /** The default is that of the class. Without one, it is `Dependent`, or the scope of the bean that is replaced. */
  readonly scope?: AnnotationType | Annotation;
  /** The default is those of the class. `replace` takes only the beans that have these, and their qualifiers with them. */
  readonly qualifiers?: readonly AnnotationLike[];
  /** The constructor's dependencies, as in `@Inject`. The default is what the class says. */
  readonly inject?: L & Unless<Injectable[] extends L ? never : ListMisfit<InjectedAll<L>, P>, unknown>;
}

function wiring(
  type: TypeRef,
  scope: unknown,
  qualifiers: readonly unknown[] | undefined,
  caller: string,
): Pick<SuppliedBean, 'type' | 'scope' | 'qualifiers'> {
  const given: unknown = type;
  if (typeof given === 'string' || typeof given === 'symbol') {
    throw new TypeError(
      `${caller} needs a class or a token, but got ${describeValue(given)}. token.for(key) gives the token of a symbol or a string.`,
    );
  }
  return {
    type: requireType(type, caller),
    scope: scope === undefined ? undefined : toAnnotation(scope, caller),
    qualifiers: qualifiers?.map((qualifier) => toAnnotation(qualifier, caller)),
  };
}

export function valueSource(
  type: TypeRef,
  value: unknown,
  qualifiers: readonly unknown[],
  caller: string,
): SuppliedBean {
  return { kind: 'value', ...wiring(type, Singleton, qualifiers, caller), value };
}

export function factorySource(
  type: TypeRef,
  dependencies: unknown,
  produce: unknown,
  options: FactoryOptions<never>,
): SuppliedBean {
  if (!Array.isArray(dependencies))
    throw new TypeError('factory() needs a list of dependencies, as in factory(Type, [], fn).');
  checkOptionNames(options, ['scope', 'qualifiers', 'dispose'], 'factory()');
  const { scope = Dependent, qualifiers, dispose } = options;
  return {
    kind: 'factory',
    ...wiring(type, scope, qualifiers, 'factory()'),
    produce: toProduceFunction(
      dependencies,
      requireFunction(produce, 'factory(Type, [...dependencies], fn)'),
      'factory()',
    ),
    dispose: dispose && (requireFunction(dispose, 'The option "dispose"') as Callable),
  };
}

export function aliasSource(type: TypeRef, target: Injectable, qualifiers: readonly unknown[]): SuppliedBean {
  if (target instanceof Dependency && target.kind !== 'bean')
    throw new TypeError(
      'The target of alias() is a type, or dep(Type, Qualifier()). For anything else, use factory().',
    );
  if (!(target instanceof Dependency || target instanceof Forward)) requireType(target, 'The target of alias()');
  return { kind: 'factory', ...wiring(type, Dependent, qualifiers, 'alias()'), target };
}

export function classSource(type: TypeRef, beanClass: unknown, options: object, caller: string): ProvidedClass {
  checkOptions(options, { scope: [Boolean, 'a scope'], qualifiers: LIST, inject: LIST }, caller);
  const { scope, qualifiers, inject } = options as ProvideOptions;
  return {
    kind: 'class',
    ...wiring(type, scope, qualifiers, caller),
    beanClass: requireClass(beanClass, caller),
    inject: inject && [...inject],
  };
}

/** Whether a replacement has the type and the qualifiers of an earlier one. */
export function supersedes({ type, qualifiers = [] }: SuppliedBean | ProvidedClass, earlier: BeanSource): boolean {
  if (typeof earlier === 'function' || !('replaces' in earlier) || earlier.type !== type) return false;
  const before = earlier.qualifiers ?? [];
  return includesAll(before, qualifiers) && includesAll(qualifiers, before);
}
