import type { ClassRecipe, FunctionRecipe, MemberRecipe } from '../../beans/recipe.js';
import { IllegalStateError } from '../../errors/errors.js';
import type { Callable, Member } from '../../metadata/elements.js';
import { InjectionPoint } from '../../spi/bean.js';
import { adoptPromise, adoptThenable, after, inSequence, type Later } from '../later.js';
import { Lifetime } from '../lifetimes/lifetime.js';
import type { Lifetimes } from '../lifetimes/lifetimes.js';
import { receiverOf } from '../references/decoration.js';
import { callUnintercepted, runChain } from '../references/interception.js';
import type { CreationalContext, Plan } from './plan.js';

export function supply(lifetime: Lifetime, context: CreationalContext, { inputs }: Plan): Later<void> {
  const values: unknown[] = [];
  lifetime.inputs = values;
  if (context.async) {
    const inner = { ...context, askedBy: lifetime };
    return inSequence(inputs, (input) => input.fill(values, lifetime, inner));
  }
  for (let index = 0; index < inputs.length; index++) void inputs[index]!.fill(values, lifetime, context);
}

export function construct(lifetime: Lifetime, lifetimes: Lifetimes): unknown {
  const { bean, inputs } = lifetime;
  const { type, fields, initializers } = bean.recipe as ClassRecipe;
  const chain = bean.interception?.aroundConstruct;
  const args = chain || fields.length + initializers.length > 0 ? inputs.slice(0, type.parameters.length) : inputs;
  if (!chain?.advice.length) return Reflect.construct(type.class, args) as unknown;
  const create = (actual: unknown[]): unknown => (lifetime.instance = Reflect.construct(type.class, actual) as unknown);
  lifetimes.leaveRunning(runChain(lifetime, chain, 'constructor', args as unknown[], create));
  if (lifetime.instance !== undefined) return lifetime.instance;
  throw new TypeError(
    `An around-construct interceptor of ${bean.bean.toString()} returned without calling proceed(), or hid its failure. It must not be async.`,
  );
}

/** A method that returns `this` has no work to wait for, even if the bean has a `then`. */
export function awaitable(result: unknown, instance: unknown): unknown {
  return result === instance ? undefined : adoptThenable(result);
}

export function callBack(method: Member, instance: unknown, args?: unknown[]): unknown {
  return awaitable(callUnintercepted(method.read(instance) as Callable, instance, args), instance);
}

export function injectMembers({ bean, inputs }: Lifetime, instance: unknown): Later<void> {
  const { type, fields, initializers } = bean.recipe as ClassRecipe;
  let next = type.parameters.length;
  for (const field of fields) field.write(instance, inputs[next++]);
  return inSequence(initializers, (method) =>
    callBack(method, instance, inputs.slice(next, (next += method.parameters.length))),
  );
}

export function runCallbacks(lifetime: Lifetime, instance: unknown, step: 'postConstruct' | 'preDestroy'): unknown {
  const { recipe, interception } = lifetime.bean;
  const run = (): Later<void> => inSequence((recipe as ClassRecipe)[step], (callback) => callBack(callback, instance));
  const chain = interception?.[step];
  if (!chain?.advice.length) return run();
  // An interceptor that is not async may well drop the promise of the callbacks that it wraps.
  let running: Later<void>;
  const outcome = runChain(lifetime, chain, step, [], () => {
    const callbacks = (running = run());
    // Once they have settled under a waiting interceptor, what becomes of their failure is its choice.
    const settled = (): void => {
      if (running === callbacks) running = undefined;
    };
    if (callbacks instanceof Promise) callbacks.then(settled, settled);
    return callbacks;
  });
  return after(awaitable(outcome, instance), () => running);
}

/** Calls a producer or a function. The last input of a producer that is not static is the lifetime of its receiver. */
export function produce(
  recipe: MemberRecipe | FunctionRecipe,
  inputs: readonly unknown[],
  lifetimes?: Lifetimes,
): unknown {
  if (recipe.kind === 'function') return adoptPromise(recipe.wraps ? recipe.produce() : recipe.produce(...inputs));
  const { member } = recipe;
  const receiver = inputs[member.parameters.length] as Lifetime | undefined;
  const evaluate = (): unknown =>
    member.evaluate(receiverOf(receiver, member), inputs.slice(0, member.parameters.length));
  return receiver?.bean.dependent ? lifetimes!.discardAfter(receiver, evaluate) : adoptPromise(evaluate());
}

/** The value of a built-in bean that depends on who asks. */
export function contextualValue({ bean: { bean }, parent }: Lifetime, { metadata }: CreationalContext): unknown {
  const isPoint = bean.declaredType === InjectionPoint;
  const value = isPoint ? parent instanceof Lifetime && parent.point : metadata;
  if (value) return value;
  const who = isPoint ? 'a @Dependent bean, as it is created' : 'an observer, as a parameter';
  throw new IllegalStateError(`${bean.toString()} is only available to ${who}.`);
}
