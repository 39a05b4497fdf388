import type { FunctionRecipe, MemberRecipe } from '../../beans/recipe.js';
import type { Bean, InjectionTarget, Producer } from '../../spi/bean.js';
import { activeLifetime } from '../lifetimes/activity.js';
import type { Lifetime } from '../lifetimes/lifetime.js';
import type { Providers } from './providers.js';
import { construct, injectMembers, produce, runCallbacks } from './steps.js';

/**
 * The container's own steps, in the form that an extension can wrap. Called by their replacement, they work on the
 * instance that the container has in hand. Called from anywhere else, they leave the work to `standalone`.
 */
export class Originals {
  readonly #lifetimes = new WeakMap<object, Lifetime>();

  constructor(private readonly providers: Providers) {}

  injectionTarget(bean: Bean, standalone: InjectionTarget): InjectionTarget {
    const inHand = (state: Lifetime['state'], instance?: unknown): Lifetime | undefined => {
      const lifetime = this.#lifetimes.get(instance as object) ?? activeLifetime();
      if (lifetime?.state !== state || lifetime.bean.bean !== bean || lifetime.bean.index < 0) return undefined;
      return 'replacement' in lifetime.bean.recipe ? lifetime : undefined;
    };
    const callbacks = (step: 'postConstruct' | 'preDestroy', state: Lifetime['state']) => (instance: unknown) => {
      const lifetime = inHand(state, instance);
      return lifetime ? runCallbacks(lifetime, instance, step) : standalone[step](instance);
    };
    return {
      ...standalone,
      produce: () => {
        const lifetime = inHand('creating');
        if (!lifetime) return standalone.produce();
        const instance = construct(lifetime, this.providers.lifetimes);
        this.#lifetimes.set(instance as object, lifetime);
        return instance;
      },
      inject: (instance) => {
        const lifetime = inHand('creating', instance);
        return lifetime ? injectMembers(lifetime, instance) : standalone.inject(instance);
      },
      postConstruct: callbacks('postConstruct', 'creating'),
      preDestroy: callbacks('preDestroy', 'destroying'),
    };
  }

  /** The producer as it stands now. Later changes to the bean don't affect it. */
  producer(recipe: MemberRecipe | FunctionRecipe, standalone: Producer): Producer {
    return {
      ...standalone,
      produce: () => {
        const lifetime = activeLifetime();
        const inHand = lifetime?.unfinished && lifetime.bean.recipe.points === recipe.points;
        return inHand ? produce(recipe, lifetime.inputs, this.providers.lifetimes) : standalone.produce();
      },
    };
  }
}
