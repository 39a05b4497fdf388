import type { BeanDefinition } from '../../beans/bean-definition.js';
import { disposerOf } from '../../beans/producers.js';
import type { FunctionRecipe, MemberRecipe } from '../../beans/recipe.js';
import type { AnnotatedMember, AnnotatedMethod } from '../../metadata/annotated.js';
import { isAsyncFunction, type Member } from '../../metadata/elements.js';
import { typeClosure } from '../../metadata/type-closure.js';
import { ForeignObjects } from '../../runtime/container/foreign-objects.js';
import { standaloneProducer } from '../../runtime/container/standalone-steps.js';
import type { Later } from '../../runtime/later.js';
import type { Producer } from '../../spi/bean.js';
import type { ProducerConfigurator } from '../../spi/configurators.js';
import { ProcessProducer } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import { ProducerDraft } from '../configurators/producer-configurator.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { guarded, requireMethods } from './boot-event.js';

/** The producer that observers see, for as long as none of them changes it. */
interface Current {
  producer?: Producer | undefined;
}

class ProcessProducerEvent extends guarded(ProcessProducer) {
  readonly annotated: AnnotatedMember;
  readonly disposer: AnnotatedMethod | undefined;
  readonly #bean: BeanDefinition;
  readonly #current: Current;

  constructor(call: ObserverCall, bean: BeanDefinition, current: Current) {
    super(call);
    this.annotated = bean.annotated as Member;
    this.disposer = disposerOf(bean);
    this.#bean = bean;
    this.#current = current;
  }

  get producer(): Producer {
    const bean = this.#bean;
    const { boot } = this.call;
    return (this.#current.producer ??= boot.runtime.originals.producer(
      bean.recipe as MemberRecipe | FunctionRecipe,
      standaloneProducer(ForeignObjects.of(boot), bean, 'lazily'),
    ));
  }

  setProducer(producer: Producer): void {
    this.call.replace();
    requireMethods(producer, ['produce', 'dispose'], 'setProducer()');
    const bean = this.#bean;
    const async = bean.async || isAsyncFunction(Reflect.get(producer, 'produce'));
    // The points stay, since the replacement may call the original.
    bean.recipe = {
      kind: 'function',
      points: bean.recipe.points,
      produce: () => producer.produce(),
      async,
      wraps: true,
    };
    bean.disposal = {
      points: bean.disposal?.points ?? [],
      dispose: (product) => producer.dispose(product),
      wraps: true,
    };
    this.#change(producer);
  }

  configureProducer(): ProducerConfigurator {
    return this.call.configure(
      () => new ProducerDraft(this.call),
      (draft) => {
        draft.applyTo(this.#bean);
        this.#change(undefined);
      },
    );
  }

  #change(producer: Producer | undefined): void {
    this.#current.producer = producer;
    this.call.record(this.#bean, 'changed', this.#bean.toString());
  }
}

export function fireProcessProducer({ dispatcher }: Boot, bean: BeanDefinition): Later<void> {
  const current: Current = {};
  return dispatcher.fire(ProcessProducer, {
    create: (call) => new ProcessProducerEvent(call, bean, current),
    subject: () => bean.toString(),
    types: () => typeClosure(bean.declaredType),
  });
}
