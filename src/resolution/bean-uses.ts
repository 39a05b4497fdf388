import type { LinkedBean } from '../beans/linked-bean.js';
import type { ObserverDefinition } from '../beans/observer-definition.js';
import { Point } from '../beans/point.js';
import { append, NONE } from '../metadata/lists.js';
import { typeClosure } from '../metadata/type-closure.js';
import type { Type } from '../metadata/types.js';
import { nearest, usedBy } from './graph.js';

/** Which beans a bean may come to call: those that it injects, looks up or notifies. They should outlive it. */
export class BeanUses {
  #observers: readonly ObserverDefinition[] = NONE;
  /** What notifying an observer takes, by each type that it observes, and by each supertype of those. */
  #audiences: Record<'exact' | 'below', Map<Type, LinkedBean[]>> | undefined;
  readonly #lookedUp = new WeakMap<LinkedBean, Set<LinkedBean>>();
  readonly #contextual = new Map<LinkedBean, readonly LinkedBean[]>();

  setObservers(observers: readonly ObserverDefinition[]): void {
    this.#observers = observers;
  }

  noteLookup(user: LinkedBean, used: LinkedBean): void {
    const known = this.#lookedUp.get(user) ?? new Set();
    if (known.has(used)) return;
    this.#lookedUp.set(user, known.add(used));
    this.#contextual.clear();
  }

  all(bean: LinkedBean): LinkedBean[] {
    const emitters = bean.inputs.filter((input): input is Point => input instanceof Point && input.kind === 'emitter');
    const notified = emitters.flatMap(({ type }) => this.#audienceOf(type));
    // The beans of an ancestor outlive this whole container.
    return [...usedBy(bean), ...(this.#lookedUp.get(bean) ?? NONE), ...notified].filter(
      ({ generation }) => generation === bean.generation,
    );
  }

  /** Skips to the beans that a request or a session may hold, so that ending one doesn't walk the whole graph. */
  contextual(bean: LinkedBean): readonly LinkedBean[] {
    const known =
      this.#contextual.get(bean) ?? nearest(bean, this.all.bind(this), (other) => !other.global && !other.dependent);
    this.#contextual.set(bean, known);
    return known;
  }

  /** An emitter can fire subtypes too. */
  #audienceOf(fired: Type): LinkedBean[] {
    const { exact, below } = (this.#audiences ??= this.#index());
    return [...typeClosure(fired).flatMap((type) => exact.get(type) ?? []), ...(below.get(fired) ?? NONE)];
  }

  #index(): Record<'exact' | 'below', Map<Type, LinkedBean[]>> {
    const audiences = { exact: new Map<Type, LinkedBean[]>(), below: new Map<Type, LinkedBean[]>() };
    for (const { origin, observedTypes } of this.#observers) {
      for (const bean of origin.call?.points.flatMap(({ targets }) => targets) ?? NONE) {
        for (const type of observedTypes) append(audiences.exact, type, bean);
        for (const type of observedTypes.flatMap(typeClosure)) append(audiences.below, type, bean);
      }
    }
    return audiences;
  }
}
