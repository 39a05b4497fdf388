import type { BeanDefinition } from '../../beans/bean-definition.js';
import {
  disposeFunction,
  functionRecipe,
  toProduceFunction,
  type ProduceFunction,
} from '../../beans/function-recipe.js';
import { requireFunction } from '../../metadata/arguments.js';
import type { Callable } from '../../metadata/elements.js';
import type { ProducerConfigurator } from '../../spi/configurators.js';
import type { ObserverCall } from '../dispatch/observer-call.js';

export class ProducerDraft implements ProducerConfigurator<never> {
  #produce: ProduceFunction | undefined;
  #dispose: Callable | undefined;
  readonly #call: ObserverCall;

  constructor(call: ObserverCall) {
    this.#call = call;
  }

  produceWith(first: unknown, second?: unknown): this {
    this.#call.assertOpen();
    this.#produce = toProduceFunction(first, second, 'produceWith()');
    return this;
  }

  disposeWith(dispose: unknown): this {
    this.#call.assertOpen();
    this.#dispose = requireFunction(dispose, 'disposeWith()') as Callable;
    return this;
  }

  applyTo(bean: BeanDefinition): void {
    if (this.#produce) bean.recipe = functionRecipe(bean, this.#produce);
    if (this.#dispose) bean.disposal = disposeFunction(bean, this.#dispose);
  }
}
