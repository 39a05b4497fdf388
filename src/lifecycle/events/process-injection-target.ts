import type { BeanDefinition } from '../../beans/bean-definition.js';
import type { ClassRecipe } from '../../beans/recipe.js';
import type { AnnotatedType } from '../../metadata/annotated.js';
import { typeClosure } from '../../metadata/type-closure.js';
import { ForeignObjects } from '../../runtime/container/foreign-objects.js';
import { standaloneTarget } from '../../runtime/container/standalone-steps.js';
import type { Later } from '../../runtime/later.js';
import type { InjectionTarget } from '../../spi/bean.js';
import { ProcessInjectionTarget } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { guarded, requireMethods } from './boot-event.js';

class ProcessInjectionTargetEvent extends guarded(ProcessInjectionTarget) {
  readonly annotatedType: AnnotatedType;
  #original: InjectionTarget | undefined;
  readonly #bean: BeanDefinition;
  readonly #recipe: ClassRecipe;

  constructor(call: ObserverCall, bean: BeanDefinition, recipe: ClassRecipe) {
    super(call);
    this.annotatedType = recipe.type;
    this.#bean = bean;
    this.#recipe = recipe;
  }

  get injectionTarget(): InjectionTarget {
    const { boot } = this.call;
    const bean = this.#bean;
    return (
      this.#recipe.replacement ??
      (this.#original ??= boot.runtime.originals.injectionTarget(
        bean,
        standaloneTarget(ForeignObjects.of(boot), bean, 'lazily'),
      ))
    );
  }

  setInjectionTarget(target: InjectionTarget): void {
    this.call.replace();
    requireMethods(target, ['produce', 'inject', 'postConstruct', 'preDestroy'], 'setInjectionTarget()');
    this.#recipe.replacement = target;
    this.#bean.plain = false;
    this.call.record(this.#bean, 'changed', this.#bean.toString());
  }
}

export function fireProcessInjectionTarget({ dispatcher }: Boot, bean: BeanDefinition): Later<void> {
  return dispatcher.fire(ProcessInjectionTarget, {
    create: (call) => new ProcessInjectionTargetEvent(call, bean, bean.recipe as ClassRecipe),
    subject: () => bean.toString(),
    types: () => typeClosure(bean.beanClass),
  });
}
