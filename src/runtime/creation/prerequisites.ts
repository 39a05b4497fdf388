import type { BeanDefinition } from '../../beans/bean-definition.js';
import { createdBy, nearest, postOrder, usedBy } from '../../resolution/graph.js';
import { ignore, inSequence, type Later } from '../later.js';
import type { Runtime } from '../runtime.js';
import type { Binding } from './binding.js';
import { WHEN_READY, type Demand, type Managed } from './managed.js';

/** Below a bean deeper than this, shared beans are created bottom-up in a loop, which spares the stack. */
export const MAX_RECURSION = 32;

function isAsyncShared(bean: BeanDefinition): boolean {
  return !bean.dependent && bean.async;
}

function injectedInto(bean: BeanDefinition): BeanDefinition[] {
  return [...bean.creationPoints.flatMap((point) => (point.immediate ? point.targets : [])), ...bean.decorators];
}

/** A function that is not declared `async` may still return a promise. */
function mayTurnOutAsync({ recipe }: BeanDefinition): boolean {
  return recipe.kind !== 'class' || recipe.initializers.length + recipe.postConstruct.length > 0;
}

/** Creates shared beans ahead of the beans that will need them. */
export class Prerequisites {
  readonly #awaitedFirst = new Map<BeanDefinition, readonly BeanDefinition[]>();
  readonly #reachable = new Map<BeanDefinition, readonly BeanDefinition[]>();
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Runs before the dependencies of `record` are injected. */
  createFor(record: Managed, demand: Demand): Later<void> {
    const { bean, async, dependent } = record.binding;
    const deep = bean.depth > MAX_RECURSION && !dependent;
    if (!deep && (!async || dependent)) return;
    const first = [...(deep ? this.#missingBelow(bean) : []), ...(async ? this.#behindProxies(bean) : [])];
    return inSequence(first, (prerequisite) => this.#ensure(prerequisite, demand));
  }

  /** For `getAsync`: creates the asynchronous beans that the result can reach, so that their proxies work at once. */
  async prepare(binding: Binding): Promise<void> {
    const { bean } = binding;
    let reachable = this.#reachable.get(bean);
    if (!reachable) {
      reachable = postOrder([bean], injectedInto).filter((other) => other !== bean && isAsyncShared(other));
      this.#reachable.set(bean, reachable);
    }
    const { contexts, creator } = this.#runtime;
    const demand: Demand = { ...WHEN_READY, askedBy: creator.askerOf(WHEN_READY) };
    // All of them settle first, so that none is still at work when the caller sees a failure.
    const outcomes = await Promise.allSettled(reachable.map(async (other) => this.#ensure(other, demand)));
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    if (!binding.proxied) return;
    if (binding.async) contexts.storeFor(binding);
    if (binding.async || mayTurnOutAsync(bean)) await this.#ensure(bean, demand);
  }

  /** Creates the bean's instance, unless its context is inactive or it is waiting for the caller. */
  #ensure(bean: BeanDefinition, demand: Demand): Later<void> {
    const { contexts, creator } = this.#runtime;
    const binding = this.#runtime.bindingOf(bean);
    const store = contexts.activeStore(bean.scope);
    const held = store?.slots[binding.slot];
    if (!store || (held && !creator.canAwait(held, demand))) return;
    const acquired = creator.acquireIn(store, binding, demand);
    return acquired instanceof Promise ? acquired.then(ignore) : undefined;
  }

  #missingBelow(bean: BeanDefinition): BeanDefinition[] {
    const isMissing = (other: BeanDefinition): boolean =>
      other.dependent || !this.#runtime.contexts.activeStore(other.scope)?.slots[this.#runtime.bindingOf(other).slot];
    const below = postOrder([bean], (above) => createdBy(above).filter(isMissing));
    return below.filter((other) => other !== bean && !other.dependent);
  }

  /** The asynchronous beans that this one's code may call while it starts, except those that need it in turn. */
  #behindProxies(bean: BeanDefinition): readonly BeanDefinition[] {
    let beans = this.#awaitedFirst.get(bean);
    if (!beans) {
      const direct = createdBy(bean);
      beans = nearest(bean, bean.global ? usedBy : injectedInto, isAsyncShared).filter(
        (other) => direct.includes(other) || !postOrder([other], usedBy).includes(bean),
      );
      this.#awaitedFirst.set(bean, beans);
    }
    return beans;
  }
}
