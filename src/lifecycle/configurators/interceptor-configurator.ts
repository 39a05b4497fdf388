import { readAttributes } from '../../beans/attributes.js';
import { BeanDefinition, type Lexicon } from '../../beans/bean-definition.js';
import type { Annotation } from '../../metadata/annotation.js';
import { describeAnnotations } from '../../metadata/annotation-values.js';
import { requireFunction } from '../../metadata/arguments.js';
import { Priority, requirePriority } from '../../metadata/built-in-annotations.js';
import { token } from '../../metadata/token.js';
import type { Link } from '../../runtime/references/invocation.js';
import type { InterceptorConfigurator } from '../../spi/configurators.js';
import type { ObserverCall } from '../dispatch/observer-call.js';

const DEFAULT_PRIORITY = 2000;

/** An enabled interceptor that is a function. Messages name it by its bindings. */
export function defineInterceptor(
  lexicon: Lexicon,
  source: string | undefined,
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

export class InterceptorDraft implements InterceptorConfigurator {
  readonly #bindings: Annotation[] = [];
  #priority = DEFAULT_PRIORITY;
  #intercept: Link | undefined;
  readonly #call: ObserverCall;

  constructor(call: ObserverCall) {
    this.#call = call;
  }

  addBinding(binding: unknown): this {
    this.#call.assertOpen();
    this.#bindings.push(this.#call.boot.registry.vocabulary.require('interceptorBinding', binding, 'addBinding()'));
    return this;
  }

  priority(priority: number): this {
    this.#call.assertOpen();
    this.#priority = requirePriority(priority, 'priority');
    return this;
  }

  intercept(intercept: Link): this {
    this.#call.assertOpen();
    this.#intercept = requireFunction(intercept, 'intercept()');
    return this;
  }

  /** The interceptor, or `undefined` if it is incomplete. */
  finish(): BeanDefinition | undefined {
    const call = this.#call;
    const intercept = this.#intercept;
    if (intercept && this.#bindings.length > 0) {
      return defineInterceptor(call.boot.registry, call.extension, {
        bindings: this.#bindings,
        priority: this.#priority,
        intercept,
      });
    }
    const missing = intercept ? 'addBinding()' : 'intercept()';
    call.addProblem(`a synthetic interceptor lacks ${missing}`, `call ${missing} on it`);
    return undefined;
  }
}
