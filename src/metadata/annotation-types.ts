import { platform } from '#platform';
import {
  toAnnotation,
  type Annotation,
  type AnnotationDecorator,
  type AnnotationFactory,
  type AnnotationLike,
  type AnnotationType,
  type Traits,
} from './annotation.js';
import { decorate, isDecoratorCall, isDraftDescriptor } from './decorate.js';
import type { MemberName } from './declarations.js';
import { checkOptions, FLAG, LIST, type OptionRule } from './options.js';
import { isObject, type Class } from './types.js';

/** The options of `annotation`, and of every other kind of annotation type. */
export interface AnnotationOptions {
  /** Whether subclasses inherit it from a class. The default is false. */
  readonly inherited?: boolean;
  /** Whether one element may bear it several times. The default is false. */
  readonly repeatable?: boolean;
  /** The name of the extension that gives it meaning. Boot fails where it is used without that extension. */
  readonly requires?: string;
}

/** The options of `qualifier`. */
export interface QualifierOptions<V = unknown> extends AnnotationOptions {
  /** Members of the value that matching ignores. The default is none. */
  readonly nonbinding?: readonly (keyof NonNullable<V>)[];
  /** Whether `all()`, and any other lookup with just `Any`, passes its beans over. The default is false. */
  readonly explicit?: boolean;
}

/** The options of `interceptorBinding`. */
export interface InterceptorBindingOptions<V = unknown> extends Omit<QualifierOptions<V>, 'explicit'> {
  /** Further bindings that come with this one. The default is none. */
  readonly carries?: readonly AnnotationLike[];
}

/** The options of `scope`. */
export interface ScopeOptions extends Omit<AnnotationOptions, 'repeatable'> {
  /** Whether its beans are handed out as proxies. The default is false. */
  readonly normal?: boolean;
}

type ValueReader = (args: readonly unknown[]) => unknown;

const COMMON_RULES: Record<string, OptionRule> = {
  inherited: FLAG,
  requires: [(value) => typeof value === 'string', 'the name of an extension'],
};
const VALUE_RULES = { ...COMMON_RULES, repeatable: FLAG };

function createAnnotation(type: AnnotationType, value: unknown): Annotation {
  const annotation = (target: unknown, context: unknown, detail: unknown): unknown =>
    decorate(annotation, target, context, detail);
  annotation.type = type;
  annotation.value = value;
  return annotation;
}

function missingParentheses(name: string, [target, key]: readonly unknown[]): TypeError {
  const place = isDraftDescriptor(target)
    ? (target.key ?? 'a class')
    : isObject(key)
      ? (key as DecoratorContext).name
      : ((key as MemberName | undefined) ?? (target as Class).name);
  return new TypeError(`@${name} on ${String(place)} must be called: write @${name}(), with parentheses.`);
}

export function noValue(name: string): ValueReader {
  return (args) => {
    if (args.length === 0) return undefined;
    throw typeof args[0] === 'function' ? missingParentheses(name, args) : new TypeError(`${name}() takes no value.`);
  };
}

/** @internal */
export function defineAnnotationType<F extends AnnotationType>(
  name: string,
  given: Partial<Traits>,
  readValue: ValueReader = (args) => args[0],
): F {
  if (typeof name !== 'string' || name === '') {
    throw new TypeError("An annotation type needs a name, as in qualifier('Debug').");
  }
  const traits: Traits = {
    kind: given.kind ?? 'plain',
    inherited: given.inherited ?? false,
    repeatable: given.repeatable ?? false,
    nonbinding: given.nonbinding ?? [],
    requires: given.requires,
    explicit: given.explicit ?? false,
    normal: given.normal ?? false,
    carries: given.carries ?? [],
    custom: given.custom ?? false,
    madeAt: given.madeAt,
  };
  let valueless: Annotation | undefined;
  const create = (...args: unknown[]): Annotation => {
    if (isDecoratorCall(args)) throw missingParentheses(name, args);
    const value = readValue(args);
    return value === undefined ? (valueless ??= createAnnotation(type, value)) : createAnnotation(type, value);
  };
  Object.defineProperty(create, 'name', { value: name });
  const type: AnnotationType = Object.assign(create, { kind: traits.kind, explicit: traits.explicit, traits });
  return type as F;
}

/** Makes an annotation type that is plain metadata, for extensions to read. */
export function annotation<V = void>(name: string, options?: AnnotationOptions): AnnotationFactory<V>;
/** Makes a plain annotation type whose value `from` computes from any number of arguments. */
export function annotation<V, A extends readonly unknown[]>(
  name: string,
  options: AnnotationOptions & { readonly from: (...args: A) => V },
): AnnotationType<V> & ((...args: A) => AnnotationDecorator<V>);
export function annotation(
  name: string,
  options: AnnotationOptions & { readonly from?: (...args: readonly unknown[]) => unknown } = {},
): AnnotationType {
  const isFunction = (value: unknown): boolean => typeof value === 'function';
  checkOptions(options, { ...VALUE_RULES, from: [isFunction, 'a function'] }, `annotation('${name}')`);
  const { from } = options;
  const traits = { ...options, custom: true, madeAt: platform.locator?.callOf(annotation) };
  return defineAnnotationType(name, traits, from && ((args): unknown => from(...args)));
}

/** Makes a qualifier, which tells apart beans and events of one type. */
export function qualifier<V = void>(name: string, options: QualifierOptions<V> = {}): AnnotationFactory<V> {
  checkOptions(options, { ...VALUE_RULES, nonbinding: LIST, explicit: FLAG }, `qualifier('${name}')`);
  return defineAnnotationType(name, { ...options, kind: 'qualifier', madeAt: platform.locator?.callOf(qualifier) });
}

/** Makes a binding, which ties interceptors to the classes and methods that bear it. */
export function interceptorBinding<V = void>(
  name: string,
  options: InterceptorBindingOptions<V> = {},
): AnnotationFactory<V> {
  const caller = `interceptorBinding('${name}')`;
  checkOptions(options, { ...VALUE_RULES, nonbinding: LIST, carries: LIST }, caller);
  const carries = options.carries?.map((binding) => toAnnotation(binding, caller));
  return defineAnnotationType(name, { ...options, kind: 'interceptorBinding', carries });
}

/** Makes a scope. An extension supplies its context, through `AfterBeanDiscovery.addContext`. */
export function scope(name: string, options: ScopeOptions = {}): AnnotationFactory {
  checkOptions(options, { ...COMMON_RULES, normal: FLAG }, `scope('${name}')`);
  return defineAnnotationType(name, { ...options, kind: 'scope' }, noValue(name));
}

/** Makes a stereotype: one annotation that stands for several. */
export function stereotype(name: string, ...annotations: readonly AnnotationLike[]): AnnotationFactory {
  const carries = annotations.map((held) => toAnnotation(held, `stereotype('${name}')`));
  return defineAnnotationType(name, { kind: 'stereotype', carries }, noValue(name));
}
