import type { BeanDefinition } from '../../beans/bean-definition.js';
import { checkInheritedTypes } from '../../beans/specialization.js';
import { expandStereotypes } from '../../beans/stereotypes.js';
import type { Annotated } from '../../metadata/annotated.js';
import { Default } from '../../metadata/built-in-annotations.js';
import { after, type Later } from '../../runtime/later.js';
import type { BeanAttributes } from '../../spi/bean.js';
import type { BeanAttributesConfigurator } from '../../spi/configurators.js';
import { ProcessBeanAttributes } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import { AttributesDraft } from '../configurators/attributes-configurator.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { guarded } from './boot-event.js';

export function vetoBean(call: ObserverCall, bean: BeanDefinition, reason: string | undefined): void {
  const veto = call.veto(bean, bean.toString(), reason);
  if (bean.vetoed) return;
  bean.vetoed = true;
  call.boot.registry.exclude(
    bean,
    veto,
    `add another bean of this type, or keep extension "${call.extension}" from vetoing this one`,
  );
}

class ProcessBeanAttributesEvent extends guarded(ProcessBeanAttributes) {
  readonly annotated: Annotated;
  readonly #bean: BeanDefinition;

  constructor(call: ObserverCall, bean: BeanDefinition) {
    super(call);
    this.annotated = bean.annotated!;
    this.#bean = bean;
  }

  get beanAttributes(): BeanAttributes {
    return this.#bean.seal().attributes;
  }

  veto(reason?: string): void {
    vetoBean(this.call, this.#bean, reason);
  }

  setBeanAttributes(attributes: BeanAttributes): void {
    this.call.replace();
    this.#change(new AttributesDraft(this.call).replaceWith(attributes));
  }

  configureBeanAttributes(): BeanAttributesConfigurator {
    return this.call.configure(
      () => new AttributesDraft(this.call),
      (draft) => this.#change(draft),
    );
  }

  #change(draft: AttributesDraft): void {
    const bean = this.#bean;
    const { priority, stereotypes } = bean;
    bean.attributes = draft.applyTo(bean.attributes, bean.has(Default));
    if (bean.priority !== priority) bean.rank = bean.priority;
    if (bean.stereotypes !== stereotypes) {
      bean.annotations = [...this.annotated.annotations, ...expandStereotypes(bean, bean.stereotypes).held];
    }
    this.call.record(bean, 'changed', bean.toString());
  }
}

export function fireProcessBeanAttributes({ dispatcher, ledger }: Boot, bean: BeanDefinition): Later<void> {
  const { types } = bean;
  const fired = dispatcher.fire(ProcessBeanAttributes, {
    create: (call) => new ProcessBeanAttributesEvent(call, bean),
    subject: () => bean.toString(),
    types: () => bean.types,
  });
  const fix = (): string => {
    const changes = ledger.changesTo(bean).filter(({ event }) => event === ProcessBeanAttributes.eventName);
    return `keep extension ${[...new Set(changes.map(({ extension }) => `"${extension}"`))].join(' or ')} from taking them away`;
  };
  return after(fired, () => (bean.types === types ? undefined : checkInheritedTypes(bean, fix, types)));
}
