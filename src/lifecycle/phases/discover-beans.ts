import type { BeanDefinition } from '../../beans/bean-definition.js';
import { linkSpecializers, replacementsOf, type Specializers } from '../../beans/specialization.js';
import { after, inSequence, type Later } from '../../runtime/later.js';
import {
  ProcessBean,
  ProcessBeanAttributes,
  ProcessInjectionPoint,
  ProcessInjectionTarget,
  ProcessProducer,
} from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import type { EventClass } from '../dispatch/dispatcher.js';
import { fireProcessBean } from '../events/process-bean.js';
import { fireProcessBeanAttributes } from '../events/process-bean-attributes.js';
import { fireProcessInjectionPoints } from '../events/process-injection-point.js';
import { fireProcessInjectionTarget } from '../events/process-injection-target.js';
import { processObserverMethod } from '../events/process-observer-method.js';
import { fireProcessProducer } from '../events/process-producer.js';
import { addBuiltInBeans } from './built-in-beans.js';
import { defineBeans } from './define-beans.js';

type Step = (bean: BeanDefinition) => Later<void>;

function isSpecializedAway(boot: Boot, specializers: Specializers, bean: BeanDefinition): boolean {
  const replacements = replacementsOf(bean, specializers);
  if (replacements.length === 0) return false;
  boot.registry.exclude(bean, `${String(replacements[0])} specializes it`, 'ask for what the specializing bean offers');
  if (replacements.length > 1) {
    boot.problems.add('INVALID_SPECIALIZATION', `${replacements.length} beans specialize ${bean.toString()}`, {
      rivals: replacements.map(String),
      fix: 'keep one enabled, or let one extend the other',
    });
  }
  return true;
}

/** What happens to each class bean and producer. Events that nobody observes are left out once, for all beans. */
function stepsFor(boot: Boot, specializers: Specializers): Step[] {
  const { dispatcher, enablement, registry } = boot;
  const ifObserved = (event: EventClass, step: Step): Step[] => (dispatcher.isObserved(event) ? [step] : []);
  const plainNeedsNoChoice = enablement.listsAreEmpty && specializers.size === 0;
  const enable: Step = (bean) => {
    if (bean.plain && plainNeedsNoChoice) return void (bean.enabled = true);
    enablement.rank(bean);
    if (!specializers.has(bean) || !isSpecializedAway(boot, specializers, bean)) enablement.decide(registry, bean);
  };
  return [
    ...ifObserved(
      ProcessInjectionPoint,
      (bean) => bean.annotated && fireProcessInjectionPoints(boot, bean.recipe.points),
    ),
    ...ifObserved(ProcessInjectionTarget, (bean) =>
      bean.annotated && !bean.declaringBean ? fireProcessInjectionTarget(boot, bean) : undefined,
    ),
    ...ifObserved(ProcessProducer, (bean) => bean.declaringBean && fireProcessProducer(boot, bean)),
    enable,
    ...ifObserved(ProcessBeanAttributes, (bean) => {
      if (!bean.enabled || !bean.annotated) return;
      return after(fireProcessBeanAttributes(boot, bean), () => {
        // An extension may have made it an alternative.
        if (bean.enabled) enablement.decide(registry, bean);
      });
    }),
    ...ifObserved(ProcessBean, (bean) => (bean.enabled ? fireProcessBean(boot, bean) : undefined)),
  ];
}

/** Takes a bean through its steps. Its specializers go first, because a veto of one revives it. */
function beanProcessor(boot: Boot, specializers: Specializers): Step {
  const steps = stepsFor(boot, specializers).reduce((first, next) => (bean) => after(first(bean), () => next(bean)));
  // Only a bean that `replace` took out is vetoed this early.
  const runSteps: Step =
    boot.registry.exclusions.length > 0 ? (bean): Later<void> => (bean.vetoed ? undefined : steps(bean)) : steps;
  if (specializers.size === 0) return runSteps;
  const processed = new Set<BeanDefinition>();
  const process: Step = (bean) => {
    if (processed.has(bean) || bean.declaringBean?.enabled === false) return;
    processed.add(bean);
    return after(inSequence(specializers.get(bean) ?? [], process), () => runSteps(bean));
  };
  return process;
}

function processMembers(boot: Boot, bean: BeanDefinition, process: Step): Later<void> {
  if (!bean.enabled) return excludeProducers(boot, bean);
  const steps = [
    (): Later<void> => inSequence(bean.producers, process),
    (): Later<void> => inSequence(bean.disposers, ({ points }) => fireProcessInjectionPoints(boot, points)),
    (): Later<void> =>
      inSequence(bean.observers, (observer) =>
        after(fireProcessInjectionPoints(boot, observer.origin.call!.points), () =>
          processObserverMethod(boot, observer),
        ),
      ),
  ];
  return inSequence(steps, (step) => step());
}

export function excludeProducers({ registry }: Boot, bean: BeanDefinition): void {
  const why = registry.exclusions.findLast(({ types }) => types === bean.types);
  for (const producer of bean.producers) {
    if (producer.vetoed) continue;
    producer.vetoed = bean.vetoed;
    const fix = `enable the class ${bean.toString()}${why ? `: ${why.fix}` : ''}`;
    registry.exclude(producer, `its class is out (${bean.toString()}: ${why?.reason})`, fix);
  }
}

function register(boot: Boot, beans: readonly BeanDefinition[]): void {
  beans.forEach((bean) => {
    boot.registry.add(bean);
    if (!bean.plain) for (const producer of bean.producers) boot.registry.add(producer);
  });
  addBuiltInBeans(boot);
}

function hasMembers({ producers, observers }: BeanDefinition): boolean {
  return producers.length + observers.length > 0;
}

/** Takes each class through its events, then the members of those that are enabled, and registers the result. */
export function discoverBeans(boot: Boot): Later<void> {
  const beans = defineBeans(boot);
  const process = beanProcessor(boot, linkSpecializers(beans));
  const processed = after(inSequence(beans, process), () =>
    inSequence(beans.filter(hasMembers), (bean) => processMembers(boot, bean, process)),
  );
  return after(processed, () => register(boot, beans));
}
