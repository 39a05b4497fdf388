import { BeanDefinition } from '../../beans/bean-definition.js';
import { namesInterceptors } from '../../beans/interceptor-bindings.js';
import { OBSERVER_DEFAULTS, ObserverDefinition } from '../../beans/observer-definition.js';
import type { AnnotatedType } from '../../metadata/annotated.js';
import { requireClass } from '../../metadata/arguments.js';
import { ApplicationScoped, Dependent, Singleton } from '../../metadata/built-in-annotations.js';
import { describeValue, nameOf, type Class } from '../../metadata/types.js';
import { defineNamedInterceptors } from '../../resolution/bind-interceptors.js';
import { after, inSequence, type Later } from '../../runtime/later.js';
import type { Bean } from '../../spi/bean.js';
import type {
  BeanConfigurator,
  DecoratorConfigurator,
  InterceptorConfigurator,
  ObserverConfigurator,
} from '../../spi/configurators.js';
import type { Context } from '../../spi/context.js';
import { AfterBeanDiscovery } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import { checkEnablementLists } from '../check-enablement.js';
import { BeanDraft } from '../configurators/bean-configurator.js';
import { DecoratorDraft, InterceptorDraft } from '../configurators/interceptor-configurator.js';
import { ObserverDraft } from '../configurators/observer-configurator.js';
import { guarded, requireMethods } from '../events/boot-event.js';
import { fireProcessBean } from '../events/process-bean.js';
import { vetoBean } from '../events/process-bean-attributes.js';
import { fireProcessInjectionPoints } from '../events/process-injection-point.js';
import { processObserverMethod } from '../events/process-observer-method.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { excludeProducers } from './discover-beans.js';

/** The classes that `Interceptors` names on the bean become interceptors without being discovered. */
function addNamedInterceptors(boot: Boot, bean: BeanDefinition): Later<void> {
  return inSequence(defineNamedInterceptors(boot.registry, bean), (interceptor) => {
    boot.registry.add(interceptor);
    return after(fireProcessInjectionPoints(boot, interceptor.recipe.points), () => fireProcessBean(boot, interceptor));
  });
}

function registerBean(call: ObserverCall, bean: BeanDefinition | undefined): Later<void> {
  if (!bean) return;
  const { boot } = call;
  call.record(bean, 'added', bean.toString());
  boot.enablement.rank(bean);
  const enabled = boot.enablement.decide(boot.registry, bean);
  boot.registry.add(bean);
  return enabled ? after(fireProcessBean(boot, bean), () => addNamedInterceptors(boot, bean)) : undefined;
}

function registerObserver(call: ObserverCall, { settings }: ObserverDraft): Later<void> {
  const missing = settings.observedTypes.length === 0 ? 'observedType()' : !settings.notifyWith && 'notifyWith()';
  const subject = settings.observedTypes.map((type) => ` of ${nameOf(type)}`).join('');
  if (missing) return call.addProblem(`a synthetic observer${subject} lacks ${missing}`, `call ${missing} on it`);
  const observer = new ObserverDefinition({ source: call.extension }, settings);
  call.record(observer.origin, 'added', observer.toString());
  return processObserverMethod(call.boot, observer);
}

class AfterBeanDiscoveryEvent extends guarded(AfterBeanDiscovery) {
  addBean<T>(): BeanConfigurator<T> {
    const draft = new BeanDraft(this.call);
    this.call.onReturn(() => registerBean(this.call, draft.finish()));
    return draft;
  }

  addObserverMethod<T>(): ObserverConfigurator<T> {
    const draft = new ObserverDraft(this.call, OBSERVER_DEFAULTS);
    this.call.onReturn(() => registerObserver(this.call, draft));
    return draft;
  }

  addInterceptor(): InterceptorConfigurator {
    const draft = new InterceptorDraft(this.call);
    this.call.onReturn(() => registerBean(this.call, draft.finish()));
    return draft;
  }

  addDecorator<T>(): DecoratorConfigurator<T> {
    const draft = new DecoratorDraft(this.call);
    this.call.onReturn(() => registerBean(this.call, draft.finish()));
    return draft;
  }

  getAnnotatedType<T>(type: Class<T>, id?: string): AnnotatedType<T> | undefined {
    return this.getAnnotatedTypes(requireClass(type, 'getAnnotatedType()') as Class<T>).find(
      (known) => known.id === id,
    );
  }

  getAnnotatedTypes<T>(type?: Class<T>): readonly AnnotatedType<T>[] {
    if (type !== undefined) requireClass(type, 'getAnnotatedTypes()');
    const known = this.call.boot.candidates.types.map((candidate) => candidate.type as AnnotatedType<T>);
    return type ? known.filter((candidate) => candidate.class === type) : known;
  }

  addContext(context: Context): void {
    const call = this.call;
    call.assertOpen();
    requireMethods(context, ['current'], 'addContext()');
    const scope = call.boot.registry.vocabulary.requireType('scope', context.scope, 'The "scope" of a context');
    if (scope === ApplicationScoped || scope === Singleton || scope === Dependent)
      return call.addProblem(`@${scope.name} cannot have a further context`, 'define a scope of your own with scope()');
    call.boot.runtime.contexts.add(context);
    call.boot.registry.scopesWithContext.add(scope);
  }

  veto(bean: Bean, reason?: string, { keepProducers = false }: { readonly keepProducers?: boolean } = {}): void {
    const call = this.call;
    call.assertOpen();
    if (!(bean instanceof BeanDefinition) || bean.lexicon !== call.boot.registry || bean.kind === 'built-in') {
      const given = bean instanceof BeanDefinition ? bean.toString() : describeValue(bean);
      throw new TypeError(
        `veto() needs a bean of the application, such as one from manager.getBeans(), but got ${given}.`,
      );
    }
    vetoBean(call, bean, reason);
    if (!keepProducers) excludeProducers(call.boot, bean);
  }
}

export function afterBeanDiscovery(boot: Boot): Later<void> {
  const named = inSequence(namesInterceptors() ? boot.registry.deployed : [], (bean) =>
    addNamedInterceptors(boot, bean),
  );
  const fired = after(named, () => {
    boot.beansDiscovered = true;
    return boot.dispatcher.fire(AfterBeanDiscovery, { create: (call) => new AfterBeanDiscoveryEvent(call) });
  });
  // The lists may name synthetic beans, which are known only now.
  return after(fired, () => checkEnablementLists(boot));
}
