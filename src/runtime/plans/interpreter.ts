import type { Store } from '../contexts/store.js';
import { ignore, type Later } from '../later.js';
import { canAwait, currentAsker, runAs, suspended, swapActive } from '../lifetimes/activity.js';
import type { Lifetime } from '../lifetimes/lifetime.js';
import type { Lifetimes } from '../lifetimes/lifetimes.js';
import { asyncBeanError, unfinishedError } from './creation-errors.js';
import type { CreationalContext, Plan } from './plan.js';

function runSteps(plan: Plan, lifetime: Lifetime, context: CreationalContext, from: number): Later<void> {
  const { steps } = plan;
  const outer = swapActive(lifetime);
  try {
    for (let index = from; index < steps.length; index++) {
      const result = steps[index]!(lifetime, context, plan);
      if (result instanceof Promise) return result.then(runSteps.bind(undefined, plan, lifetime, context, index + 1));
    }
  } finally {
    swapActive(outer);
  }
}

/** Destroys what was made for a failed creation, so that the next lookup starts over. */
function abandon(lifetime: Lifetime, lifetimes: Lifetimes): Later<void> {
  if (!lifetime.bean.dependent) (lifetime.parent as Store).put(lifetime.bean, undefined);
  return lifetimes.discard({ tearDown: (failures) => lifetime.abandon(failures) });
}

/** Runs a plan, synchronously until a step gives a promise. No instance is ever left half-built. */
export function interpret(
  plan: Plan,
  lifetime: Lifetime,
  context: CreationalContext,
  lifetimes: Lifetimes,
): Later<Lifetime> {
  const { bean } = plan;
  const { askedBy } = lifetime;
  let running: Later<void>;
  try {
    if (!bean.async) running = runSteps(plan, lifetime, context, 0);
    else if (context.async) running = runAs(lifetime, runSteps.bind(undefined, plan, lifetime, context, 0));
    else throw asyncBeanError(bean, askedBy);
  } catch (error) {
    void abandon(lifetime, lifetimes);
    throw error;
  }
  if (running === undefined) return lifetime;
  const pending = suspend(lifetime, running, lifetimes);
  if (context.async) return awaitedBy(askedBy, lifetime);
  // A function that was not declared async returned a promise. A store keeps the result for a later lookup.
  pending.then(bean.dependent ? lifetimes.discard.bind(lifetimes) : ignore, lifetimes.reportError);
  throw asyncBeanError(bean, askedBy);
}

/** Runs a simple plan of a contextual bean, with compiled code in place of the steps that make the instance. */
export function runCompiled(make: () => unknown, plan: Plan, lifetime: Lifetime, store: Store): void {
  const outer = swapActive(lifetime);
  try {
    lifetime.value = lifetime.instance = make();
    plan.track(lifetime);
    if (plan.report !== undefined) plan.report(lifetime.value, store.id);
  } catch (error) {
    swapActive(outer);
    void abandon(lifetime, store.host.lifetimes);
    throw error;
  }
  swapActive(outer);
}

function suspend(lifetime: Lifetime, running: Promise<void>, lifetimes: Lifetimes): Promise<Lifetime> {
  const fail = async (error: unknown): Promise<never> => {
    await abandon(lifetime, lifetimes);
    throw error;
  };
  const pending = lifetimes.foreground.track(running.then(() => lifetime, fail)) as Promise<Lifetime>;
  lifetime.suspend(pending);
  suspended.count++;
  const resumed = (): number => suspended.count--;
  running.then(resumed, resumed);
  return pending;
}

function awaitedBy(asker: Lifetime | undefined, lifetime: Lifetime): Promise<Lifetime> {
  if (asker) (asker.awaiting ??= []).push(lifetime);
  return lifetime.pending!;
}

/** Shares a creation that is under way, unless the caller cannot wait, or would wait for itself. */
export function join(unfinished: Lifetime, context: CreationalContext): Promise<Lifetime> {
  const asker = currentAsker(context.askedBy);
  if (!canAwait(asker, unfinished)) throw unfinishedError(unfinished.bean, asker);
  if (!context.async) throw asyncBeanError(unfinished.bean, asker);
  return awaitedBy(asker, unfinished);
}
