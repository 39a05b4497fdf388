import { readAttributes } from '../../beans/attributes.js';
import { BeanDefinition, type Lexicon } from '../../beans/bean-definition.js';
import { functionRecipe, toProduceFunction, type ProduceFunction } from '../../beans/function-recipe.js';
import type { Annotation } from '../../metadata/annotation.js';
import { describeAnnotations, nonbindingOf, sameAnnotation } from '../../metadata/annotation-values.js';
import { requireClass, requireFunction } from '../../metadata/arguments.js';
import { Decorator, Delegate, Priority, requirePriority } from '../../metadata/built-in-annotations.js';
import { dep, type Dependency } from '../../metadata/dependency.js';
import type { Callable } from '../../metadata/elements.js';
import { token } from '../../metadata/token.js';
import { describeValue, isObject, nameOf, requireType, type Class, type Type } from '../../metadata/types.js';
import { adoptPromise, after } from '../../runtime/later.js';
import type { Link } from '../../runtime/references/invocation.js';
import type { DecoratorConfigurator, InterceptorConfigurator } from '../../spi/configurators.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { requireQualifier } from './attributes-configurator.js';

const DEFAULT_PRIORITY = 2000;

/** An enabled interceptor that is a function. Messages name it by its bindings. */
function defineInterceptor(
  lexicon: Lexicon,
  source: string,
  { bindings, priority, intercept }: { bindings: readonly Annotation[]; priority: number; intercept: Link },
): BeanDefinition {
  const bean = new BeanDefinition(
    lexicon,
    'interceptor',
    Object,
    token(describeAnnotations(bindings)),
    undefined,
    source,
  );
  readAttributes(bean, [...bindings, Priority(priority)], []);
  bean.rank = priority;
  bean.recipe = { kind: 'value', points: [], value: intercept };
  bean.enabled = true;
  return bean;
}

/** Only nonbinding members can differ from one target to the next. */
function withValueOf(binding: Annotation, intercept: Callable): Link {
  const { value } = binding;
  if (nonbindingOf(binding).length > 0)
    return (context) => intercept(context, context.bindings.find((borne) => sameAnnotation(borne, binding))!.value);
  return value === undefined ? intercept : (context) => intercept(context, value);
}

/** What synthetic interceptors and decorators share. */
abstract class WrapperDraft {
  #priority = DEFAULT_PRIORITY;
  #beanClass: Class = Object;

  constructor(protected readonly call: ObserverCall) {}

  priority(priority: number): this {
    this.call.assertOpen();
    this.#priority = requirePriority(priority, 'priority');
    return this;
  }

  beanClass(type: Class): this {
    this.call.assertOpen();
    this.#beanClass = requireClass(type, 'beanClass()');
    return this;
  }

  /** The bean, or `undefined` if it is incomplete. */
  finish(): BeanDefinition | undefined {
    const bean = this.define(this.#priority);
    if (bean) bean.beanClass = this.#beanClass;
    return bean;
  }

  protected lacks(kind: string, missing: string): undefined {
    this.call.addProblem(`a synthetic ${kind} lacks ${missing}`, `call ${missing} on it`);
  }

  protected abstract define(priority: number): BeanDefinition | undefined;
}

export class InterceptorDraft extends WrapperDraft implements InterceptorConfigurator<never> {
  readonly #bindings: Annotation[] = [];
  #intercept: Callable | undefined;

  addBinding(binding: unknown): this {
    this.call.assertOpen();
    this.#bindings.push(this.call.boot.registry.vocabulary.require('interceptorBinding', binding, 'addBinding()'));
    return this;
  }

  intercept(intercept: unknown): this {
    this.call.assertOpen();
    this.#intercept = requireFunction(intercept, 'intercept()') as Callable;
    return this;
  }

  protected define(priority: number): BeanDefinition | undefined {
    const { boot, extension } = this.call;
    const bindings = this.#bindings;
    const intercept = this.#intercept;
    if (intercept && bindings.length > 0)
      return defineInterceptor(boot.registry, extension, {
        bindings,
        priority,
        intercept: withValueOf(bindings.at(-1)!, intercept),
      });
    return this.lacks('interceptor', intercept ? 'addBinding()' : 'intercept()');
  }
}

export class DecoratorDraft extends WrapperDraft implements DecoratorConfigurator<never> {
  #delegate: Dependency | undefined;
  #decorate: ProduceFunction | undefined;

  delegate(type: unknown, ...given: readonly unknown[]): this {
    this.call.assertOpen();
    const qualifiers = given.map((qualifier) => requireQualifier(this.call, qualifier, 'delegate()'));
    this.#delegate = dep(requireType(type, 'delegate()'), Delegate(), ...qualifiers);
    return this;
  }

  decorate(first: unknown, second?: unknown): this {
    this.call.assertOpen();
    this.#decorate = toProduceFunction(first, second, 'decorate()');
    return this;
  }

  protected define(priority: number): BeanDefinition | undefined {
    const { boot, extension } = this.call;
    const delegate = this.#delegate;
    if (!delegate || !this.#decorate) return this.lacks('decorator', delegate ? 'decorate()' : 'delegate()');
    const { dependencies = [], produce } = this.#decorate;
    const name = `decorator of ${nameOf(delegate.type as Type)}`;
    const bean = new BeanDefinition(boot.registry, 'decorator', Object, token(name), undefined, extension);
    readAttributes(bean, [Decorator(), Priority(priority)], []);
    const check = (made: unknown): unknown => {
      if (isObject(made)) return made;
      throw new TypeError(
        `The ${name} from extension "${extension}" gave ${describeValue(made)}, not an object of methods.`,
      );
    };
    bean.recipe = {
      ...functionRecipe(bean, { dependencies: [delegate, ...dependencies], produce }),
      produce: (...args) => after(adoptPromise(produce(...args)), check),
    };
    return bean;
  }
}
