import type { AnnotationDecorator, AnnotationType } from './annotation.js';
import { defineAnnotationType } from './annotation-types.js';
import type { InjectDecorator, MemberDecorator } from './checked-decorators.js';
import type { Injectable, InjectedAll } from './dependency.js';
import { checkOptionNames } from './options.js';
import { describeValue, type TypeRef, type ValueOf } from './types.js';

/** Which instances of its bean an observer is called on. */
export type Reception = 'always' | 'ifExists' | 'ifExistsOrCreate';

/** The options of `Produces` and `Disposes`. */
export interface MethodOptions<L extends readonly Injectable[] = readonly Injectable[]> {
  /** The method's parameters, after the event or the disposed value if it takes one. The default is none. */
  readonly inject?: L;
}

/** Narrows an observer of a lifecycle event. By default it hears every one. */
export interface LifecycleFilter {
  /** Passes only events about this type or a subtype. */
  readonly type?: TypeRef;
  /** Passes a `ProcessAnnotatedType` only if the type, a member or a parameter bears one of these. */
  readonly withAnnotations?: readonly AnnotationType[];
}

/** The options of `Observes` and `ObservesAsync`. */
export interface ObservesOptions<L extends readonly Injectable[] = readonly Injectable[]>
  extends MethodOptions<L>, LifecycleFilter {
  /** The default is `'always'`, which creates the bean if need be. */
  readonly reception?: Reception;
}

/** The value of `Produces`, `Disposes`, `Observes` and `ObservesAsync`. */
export interface MemberRole extends ObservesOptions {
  /** The produced, disposed or observed types. Empty if left to reflect-metadata. */
  readonly types: readonly TypeRef[];
}

/** Without a list, further parameters are left to legacy decorators, and to boot to check. */
type Rest<L extends readonly Injectable[]> = readonly Injectable[] extends L ? never[] : InjectedAll<L>;
type Consumer<T, L extends readonly Injectable[]> = (subject: T, ...rest: Rest<L>) => unknown;
type Product<T> = T | undefined | null | Promise<T | undefined | null>;

/** The type of `Inject`. */
export interface InjectAnnotation extends AnnotationType<readonly Injectable[]> {
  <const L extends readonly Injectable[]>(...dependencies: L): InjectDecorator<InjectedAll<L>, readonly Injectable[]>;
}

/** The type of `Produces`. */
export interface ProducesAnnotation extends AnnotationType<MemberRole> {
  (): AnnotationDecorator<MemberRole>;
  <K extends TypeRef, const L extends readonly Injectable[] = readonly Injectable[]>(
    type: K,
    options?: MethodOptions<L>,
  ): MemberDecorator<Product<ValueOf<K>> | ((...args: Rest<L>) => Product<ValueOf<K>>), MemberRole>;
}

/** The type of `Disposes`. */
export interface DisposesAnnotation extends AnnotationType<MemberRole> {
  (): AnnotationDecorator<MemberRole>;
  <K extends TypeRef, const L extends readonly Injectable[] = readonly Injectable[]>(
    type: K,
    options?: MethodOptions<L>,
  ): MemberDecorator<Consumer<ValueOf<K>, L>, MemberRole>;
}

/** The type of `Observes` and `ObservesAsync`. */
export interface ObservesAnnotation extends AnnotationType<MemberRole> {
  (type?: undefined, options?: ObservesOptions): AnnotationDecorator<MemberRole>;
  <K extends TypeRef, const L extends readonly Injectable[] = readonly Injectable[]>(
    type: K,
    options?: ObservesOptions<L>,
  ): MemberDecorator<Consumer<ValueOf<K>, L>, MemberRole>;
  <const K extends readonly TypeRef[], const L extends readonly Injectable[] = readonly Injectable[]>(
    types: K,
    options?: ObservesOptions<L>,
  ): MemberDecorator<Consumer<ValueOf<K[number]>, L>, MemberRole>;
}

const RECEPTIONS: readonly unknown[] = ['always', 'ifExists', 'ifExistsOrCreate'];
const OBSERVER_OPTIONS = ['inject', 'reception', 'type', 'withAnnotations'];

export function requireReception(value: unknown, caller: string): Reception {
  if (RECEPTIONS.includes(value)) return value as Reception;
  throw new TypeError(`${caller}: reception must be one of ${RECEPTIONS.join(', ')}, but got ${describeValue(value)}.`);
}

function role<F extends AnnotationType>(name: string, knownOptions: readonly string[]): F {
  return defineAnnotationType(name, {}, (args): MemberRole => {
    const [type, options = {}] = args as [TypeRef | TypeRef[] | undefined, ObservesOptions?];
    checkOptionNames(options, knownOptions, `${name}()`);
    if (options.reception !== undefined) requireReception(options.reception, `${name}()`);
    if (!Array.isArray(options.inject ?? [])) throw new TypeError(`${name}(): "inject" must be an array.`);
    // A lone `undefined` is kept, so that boot can name the circular import behind it.
    const types = type === undefined && args.length !== 1 ? [] : [type as TypeRef].flat();
    return { ...options, types };
  });
}

/** Lists the dependencies of a constructor (on the class), of a field, or of an initializer method. */
export const Inject: InjectAnnotation = defineAnnotationType('Inject', {}, (dependencies) => dependencies);
/** Makes a method, getter or field the source of a bean of the given type. */
export const Produces: ProducesAnnotation = role('Produces', ['inject']);
/** Marks the method that cleans up what the matching producers of its class made. */
export const Disposes: DisposesAnnotation = role('Disposes', ['inject']);
/** Marks a method that hears events of the given types synchronously. The default priority is 2500. */
export const Observes: ObservesAnnotation = role('Observes', OBSERVER_OPTIONS);
/** Marks a method that hears `fireAsync` events of the given types. The default priority is 2500. */
export const ObservesAsync: ObservesAnnotation = role('ObservesAsync', OBSERVER_OPTIONS);
