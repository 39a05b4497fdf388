import type { BeanDefinition } from '../../beans/bean-definition.js';
import { linkSpecializers, replacementsOf, type Specializers } from '../../beans/specialization.js';
import { after, inSequence, type Later } from '../../runtime/later.js';
import type { Boot } from '../boot.js';
import { checkEnablementLists } from '../check-enablement.js';
import { fireProcessBean } from '../events/process-bean.js';
import { fireProcessBeanAttributes } from '../events/process-bean-attributes.js';
import { fireProcessInjectionPoints } from '../events/process-injection-point.js';
import { fireProcessInjectionTarget } from '../events/process-injection-target.js';
import { processObserverMethod } from '../events/process-observer-method.js';
import { fireProcessProducer } from '../events/process-producer.js';
import { addBuiltInBeans } from './built-in-beans.js';
import { defineBeans } from './define-beans.js';

type Step = (discovery: Discovery, bean: BeanDefinition) => Later<void>;

interface Discovery {
  readonly boot: Boot;
  readonly specializers: Specializers;
  /** The specializers that have been processed, some of them ahead of their turn. */
  readonly processed: Set<BeanDefinition>;
}

function isSpecializedAway({ boot, specializers }: Discovery, bean: BeanDefinition): boolean {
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

/** What happens to each class bean and producer. A step does nothing once the bean is out. */
const STEPS: readonly Step[] = [
  ({ boot }, bean) => (bean.annotated ? fireProcessInjectionPoints(boot, bean.recipe.points) : undefined),
  ({ boot }, bean) =>
    bean.annotated && (bean.declaringBean ? fireProcessProducer(boot, bean) : fireProcessInjectionTarget(boot, bean)),
  (discovery, bean) => {
    const { boot, specializers } = discovery;
    boot.enablement.rank(bean);
    if (!specializers.has(bean) || !isSpecializedAway(discovery, bean)) boot.enablement.decide(boot.registry, bean);
  },
  ({ boot }, bean) => (bean.enabled && bean.annotated ? fireProcessBeanAttributes(boot, bean) : undefined),
  // An extension may have made it an alternative.
  ({ boot }, bean) =>
    bean.enabled && boot.enablement.decide(boot.registry, bean) ? fireProcessBean(boot, bean) : undefined,
];

/** Specializers go first, because a veto of one revives the bean that it would replace. */
function processBean(discovery: Discovery, bean: BeanDefinition): Later<void> {
  const { specializers, processed } = discovery;
  const runSteps = (): Later<void> => inSequence(STEPS, (step) => step(discovery, bean));
  if (bean.declaringBean?.enabled === false) return;
  if (specializers.size === 0) return runSteps();
  if (processed.has(bean)) return;
  processed.add(bean);
  return after(
    inSequence(specializers.get(bean) ?? [], (heir) => processBean(discovery, heir)),
    runSteps,
  );
}

async function processMembers(discovery: Discovery, bean: BeanDefinition): Promise<void> {
  const { boot } = discovery;
  if (!bean.enabled) return excludeProducers(boot, bean);
  for (const producer of bean.producers) await processBean(discovery, producer);
  for (const { points } of bean.disposers) await fireProcessInjectionPoints(boot, points);
  for (const observer of bean.observers) {
    await fireProcessInjectionPoints(boot, observer.origin.call!.points);
    await processObserverMethod(boot, observer);
  }
}

export function excludeProducers({ registry }: Boot, bean: BeanDefinition): void {
  const why = registry.exclusions.findLast(({ types }) => types === bean.types);
  for (const producer of bean.producers) {
    if (producer.vetoed) continue;
    producer.vetoed = bean.vetoed;
    registry.exclude(producer, `its class is out (${bean.toString()}: ${why?.reason})`, why?.fix ?? 'enable its class');
  }
}

/** Takes each class through its events, then the members of those that are enabled, and registers the result. */
export async function discoverBeans(boot: Boot): Promise<void> {
  const beans = defineBeans(boot);
  const discovery: Discovery = { boot, specializers: linkSpecializers(beans), processed: new Set() };
  await inSequence(beans, (bean) => processBean(discovery, bean));
  for (const bean of beans) {
    if (bean.producers.length + bean.observers.length > 0) await processMembers(discovery, bean);
  }
  for (const bean of beans) {
    boot.registry.add(bean);
    for (const producer of bean.producers) boot.registry.add(producer);
  }
  addBuiltInBeans(boot);
  checkEnablementLists(boot, beans);
}
