import type { Disposal, FunctionRecipe, MemberRecipe } from '../../beans/recipe.js';
import { IllegalStateError } from '../../errors/errors.js';
import { isObject } from '../../metadata/types.js';
import type { Bean, InjectionTarget, Producer } from '../../spi/bean.js';
import { activeLifetime } from '../lifetimes/activity.js';
import type { Lifetime } from '../lifetimes/lifetime.js';
import type { Providers } from './providers.js';
import { construct, injectMembers, produce, runCallbacks } from './steps.js';

/** The container's own steps, in the form that an extension can wrap. */
export class Originals {
  readonly #lifetimes = new WeakMap<object, Lifetime>();

  constructor(private readonly providers: Providers) {}

  injectionTarget(bean: Bean): InjectionTarget {
    return {
      produce: () => {
        const lifetime = this.#lifetimeOf(bean);
        const instance = construct(lifetime, this.providers.lifetimes);
        this.#lifetimes.set(instance as object, lifetime);
        return instance;
      },
      inject: (instance) => injectMembers(this.#lifetimeOf(bean, instance), instance),
      postConstruct: (instance) => runCallbacks(this.#lifetimeOf(bean, instance), instance, 'postConstruct'),
      preDestroy: (instance) => runCallbacks(this.#lifetimeOf(bean, instance), instance, 'preDestroy'),
    };
  }

  /** The producer as it stands now. Later changes to the bean don't affect it. */
  producer(bean: Bean, recipe: MemberRecipe | FunctionRecipe, disposal: Disposal | undefined): Producer {
    const { lifetimes, destructor } = this.providers;
    return {
      produce: () => produce(recipe, this.#lifetimeOf(bean).inputs, lifetimes),
      dispose: (instance) => disposal && destructor.dispose(disposal, instance),
    };
  }

  #lifetimeOf(bean: Bean, instance?: unknown): Lifetime {
    const lifetime = (isObject(instance) && this.#lifetimes.get(instance)) || activeLifetime();
    if (lifetime?.bean.bean === bean) return lifetime;
    throw new IllegalStateError(
      `The original steps of ${bean.toString()} work only inside their replacement, and produce() only before its first await.`,
    );
  }
}
