// Injection targets and producers that work by themselves, outside the creation of a bean.
import type { BeanDefinition } from '../../beans/bean-definition.js';
import type { ClassRecipe, Recipe } from '../../beans/recipe.js';
import { adoptingRecipe } from '../../linking/late-drafts.js';
import { NONE } from '../../metadata/lists.js';
import { isObject } from '../../metadata/types.js';
import type { InjectionTarget, Producer } from '../../spi/bean.js';
import { after, ignore, inSequence } from '../later.js';
import { activeLifetime } from '../lifetimes/activity.js';
import type { Lifetime } from '../lifetimes/lifetime.js';
import { NOW, WHEN_READY } from '../plans/plan.js';
import { callBack, construct, runCallbacks } from '../plans/steps.js';
import { requireObject, type ForeignObjects } from './foreign-objects.js';

/** One that an event shows is linked on first use, since an extension may yet veto or change its bean. */
type When = 'lazily' | 'eagerly';

export function standaloneTarget(objects: ForeignObjects, bean: BeanDefinition, when: When): InjectionTarget {
  const { linker } = objects;
  const { lifetimes } = objects.providers;
  const recipe = bean.recipe as ClassRecipe;
  const parts = linker[when](`make an injection target for ${bean.toString()}`, () => {
    const { type, postConstruct, preDestroy } = recipe;
    const produce = (): unknown => construct(activeLifetime()!, lifetimes);
    const construction = linker.linkPart(bean, {
      recipe: {
        kind: 'class',
        type,
        points: recipe.points.slice(0, type.parameters.length),
        fields: NONE,
        initializers: NONE,
        postConstruct,
        preDestroy,
        replacement: { produce, inject: ignore, postConstruct: ignore, preDestroy: ignore },
      },
      interception: linker.interceptionOf(bean),
      // Only the target of an event belongs to a bean, and only beans are decorated.
      decorated: when === 'lazily',
    });
    // Its callbacks are a step of their own, so only what it creates can make it wait.
    construction.async = construction.creates.some(({ dependent, async }) => dependent && async);
    return { construction, injection: linker.linkPart(bean, { recipe: adoptingRecipe(bean, recipe) }) };
  });
  /** The instance inside its decorators. */
  const unwrap = (value: unknown, caller: string): object => {
    // What its keeper made outlives the container, and can still be destroyed.
    if (caller !== 'preDestroy()' || lifetimes.state.phase === 'booting') lifetimes.state.assertRunning();
    return (objects.lifetimeOf(requireObject(value, caller))?.instance ?? value) as object;
  };
  const callBacks = (value: unknown, step: 'postConstruct' | 'preDestroy'): unknown => {
    const instance = unwrap(value, `${step}()`);
    const lifetime = objects.lifetimeOf(value);
    // Only an instance that produce() made has interceptors.
    if (lifetime?.bean === parts().construction) return runCallbacks(lifetime, instance, step);
    return inSequence(recipe[step], (callback) => callBack(callback, instance));
  };
  return {
    injectionPoints: recipe.points.filter(({ declared }) => declared),
    produce: () => {
      lifetimes.state.assertRunning();
      return (objects.create(parts().construction, NOW) as Lifetime).value;
    },
    inject: (value) => {
      const instance = unwrap(value, 'inject()');
      return after(objects.create(parts().injection, WHEN_READY, instance, value), ignore);
    },
    postConstruct: (value) => callBacks(value, 'postConstruct'),
    preDestroy: (value) => {
      const lifetime = objects.lifetimeOf(value);
      const run = (): unknown => callBacks(value, 'preDestroy');
      return lifetime ? lifetimes.discardAndWait(lifetime, run) : run();
    },
  };
}

export function standaloneProducer(objects: ForeignObjects, bean: BeanDefinition, when: When): Producer {
  const { recipe, disposal } = bean;
  const { linker } = objects;
  const { lifetimes, destructor } = objects.providers;
  const task = `make a producer for ${bean.toString()}`;
  const production = linker[when](task, () => linker.linkPart(bean, { recipe }));
  const nothing: Recipe = { kind: 'value', points: [], value: undefined };
  const destruction = linker[when](task, () => linker.linkPart(bean, { recipe: nothing, disposal }));
  // The lifetimes behind each product, newest last. A producer may give one value many times.
  const ofObjects = new WeakMap<object, Lifetime[]>();
  const ofPrimitives = new Map<unknown, Lifetime[]>();
  const tableFor = (product: unknown): Map<unknown, Lifetime[]> =>
    isObject(product) ? (ofObjects as never) : ofPrimitives;
  return {
    injectionPoints: recipe.points.filter(({ declared }) => declared),
    produce: () => {
      lifetimes.state.assertRunning();
      return after(objects.create(production(), WHEN_READY), (lifetime) => {
        const { value } = lifetime;
        const table = tableFor(value);
        if (isObject(value) || lifetime.needsDestroying) table.set(value, [...(table.get(value) ?? NONE), lifetime]);
        return value;
      });
    },
    dispose: (product) => {
      // The container itself may come here through a replacement while it closes.
      if (lifetimes.state.phase === 'booting') lifetimes.state.assertRunning();
      const table = tableFor(product);
      const lifetime = table.get(product)?.pop();
      if (!table.get(product)?.length) table.delete(product);
      const run = (): unknown => disposal && destructor.dispose(destruction().disposal!, product);
      return lifetime ? lifetimes.discardAndWait(lifetime, run) : run();
    },
  };
}
