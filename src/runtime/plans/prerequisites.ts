import type { LinkedBean } from '../../beans/linked-bean.js';
import { injectedInto, nearest, postOrder, usedBy } from '../../resolution/graph.js';
import type { Contexts } from '../contexts/contexts.js';
import type { Store } from '../contexts/store.js';
import { after, ignore, inSequence, type Later } from '../later.js';
import { canAwait, currentAsker } from '../lifetimes/activity.js';
import type { CreationalContext } from './plan.js';

/** Below a bean deeper than this, shared beans are created bottom-up in a loop, which spares the stack. */
const MAX_RECURSION = 32;

function isAsyncShared(bean: LinkedBean): boolean {
  return !bean.dependent && bean.async;
}

/** A function that is not declared `async` may still return a promise. */
function mayTurnOutAsync({ recipe }: LinkedBean): boolean {
  return recipe.kind !== 'class' || recipe.initializers.length + recipe.postConstruct.length > 0;
}

export function needsPrerequisites(bean: LinkedBean): boolean {
  return !bean.dependent && (bean.async || bean.depth > MAX_RECURSION);
}

/** The asynchronous beans that these can reach, whose proxies work only once they exist. */
export function asyncBeansBehind(roots: readonly LinkedBean[]): LinkedBean[] {
  return postOrder(roots, injectedInto).filter(isAsyncShared);
}

/** Where the instances of a shared bean come from. That may be an ancestor of the container. */
interface SharedSource {
  readonly host: { readonly contexts: Contexts };
  acquireIn(store: Store, context: CreationalContext): unknown;
}

/** Creates shared beans ahead of the beans that will need them. */
export class Prerequisites {
  readonly #awaitedFirst = new Map<LinkedBean, readonly LinkedBean[]>();
  readonly #reachable = new WeakMap<LinkedBean, readonly LinkedBean[]>();

  constructor(private readonly sourceOf: (bean: LinkedBean) => SharedSource) {}

  /** Runs before the inputs of an instance are supplied. */
  createFor(bean: LinkedBean, context: CreationalContext): Later<void> {
    const below = bean.depth > MAX_RECURSION ? this.#missingBelow(bean) : [];
    return inSequence([...below, ...(bean.async ? this.#behindProxies(bean) : [])], (first) =>
      this.#ensure(first, context),
    );
  }

  /** For `getAsync`: creates the asynchronous beans that the result can reach, so that their proxies work at once. */
  async prepare(bean: LinkedBean, context: CreationalContext): Promise<void> {
    const reachable = this.#reachable.get(bean) ?? asyncBeansBehind([bean]).filter((other) => other !== bean);
    this.#reachable.set(bean, reachable);
    await this.createAll(reachable, context);
    if (!bean.proxied) return;
    if (bean.async) this.sourceOf(bean).host.contexts.storeFor(bean);
    if (bean.async || mayTurnOutAsync(bean)) await this.#ensure(bean, context);
  }

  /** All of them settle first, so that none is still at work when the caller sees a failure. */
  async createAll(beans: readonly LinkedBean[], context: CreationalContext): Promise<void> {
    const outcomes = await Promise.allSettled(beans.map(async (bean) => this.#ensure(bean, context)));
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  /** Creates the bean's instance, unless its context is inactive or it is waiting for the caller. */
  #ensure(bean: LinkedBean, context: CreationalContext): Later<void> {
    const store = this.#activeStore(bean);
    const held = store?.slots[bean.slot];
    if (!store || (held && !canAwait(currentAsker(context.askedBy), held))) return;
    return after(this.sourceOf(bean).acquireIn(store, context), ignore);
  }

  #activeStore(bean: LinkedBean): Store | undefined {
    return this.sourceOf(bean).host.contexts.activeStore(bean.scope);
  }

  #missingBelow(bean: LinkedBean): LinkedBean[] {
    const isMissing = (other: LinkedBean): boolean => other.dependent || !this.#activeStore(other)?.slots[other.slot];
    const below = postOrder([bean], ({ creates }) => creates.filter(isMissing));
    return below.filter((other) => other !== bean && !other.dependent);
  }

  /** The asynchronous beans that this one's code may call while it starts, except those that need it in turn. */
  #behindProxies(bean: LinkedBean): readonly LinkedBean[] {
    let beans = this.#awaitedFirst.get(bean);
    if (!beans) {
      beans = nearest(bean, bean.global ? usedBy : injectedInto, isAsyncShared).filter(
        (other) => bean.creates.includes(other) || !postOrder([other], usedBy).includes(bean),
      );
      this.#awaitedFirst.set(bean, beans);
    }
    return beans;
  }
}
