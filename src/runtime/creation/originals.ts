import type { BeanDefinition } from '../../beans/bean-definition.js';
import type { ClassRecipe, FunctionRecipe, MemberRecipe } from '../../beans/recipe.js';
import { IllegalStateError } from '../../errors/errors.js';
import { isObject } from '../../metadata/types.js';
import type { InjectionTarget, Producer } from '../../spi/bean.js';
import type { Runtime } from '../runtime.js';
import { construct, injectMembers, produce, runCallbacks } from './assemble.js';
import type { Managed } from './managed.js';

/** The container's own steps, in the form that an extension can wrap. */
export class Originals {
  readonly #records = new WeakMap<object, Managed>();
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  remember(record: Managed): void {
    if (isObject(record.instance)) this.#records.set(record.instance, record);
  }

  injectionTarget(bean: BeanDefinition, recipe: ClassRecipe): InjectionTarget {
    return {
      produce: () => {
        const record = this.#recordOf(bean);
        const instance = construct(record, recipe);
        this.remember(record);
        return instance;
      },
      inject: (instance) => injectMembers(instance, this.#recordOf(bean, instance).inputs, recipe),
      postConstruct: (instance) => runCallbacks(this.#recordOf(bean, instance), instance, recipe, 'postConstruct'),
      preDestroy: (instance) => runCallbacks(this.#recordOf(bean, instance), instance, recipe, 'preDestroy'),
    };
  }

  /** The producer as it stands now. Later changes to the bean don't affect it. */
  producer(bean: BeanDefinition): Producer {
    const { recipe, disposal } = bean;
    return {
      produce: () => produce(this.#recordOf(bean), recipe as MemberRecipe | FunctionRecipe),
      dispose: (instance) => disposal && this.#runtime.destroyer.dispose(disposal, instance),
    };
  }

  #recordOf(bean: BeanDefinition, instance?: unknown): Managed {
    const record = (isObject(instance) && this.#records.get(instance)) || this.#runtime.creator.current;
    if (record?.binding.bean === bean) return record;
    throw new IllegalStateError(
      `The original steps of ${bean.toString()} work only inside their replacement, and produce() only before its first await.`,
    );
  }
}
