import type { ClassRecipe, FunctionRecipe, MemberRecipe } from '../../beans/recipe.js';
import { interceptMethods, runChain } from '../interception/interception.js';
import { after, ignore, inSequence, type Later } from '../later.js';
import type { Managed } from './managed.js';

export function construct(record: Managed, { type }: ClassRecipe): unknown {
  const args = record.inputs.slice(0, type.parameters.length);
  const create = (actual: unknown[]): unknown => (record.instance = Reflect.construct(type.class, actual) as unknown);
  const chain = record.binding.bean.interception?.aroundConstruct;
  if (!chain?.advice.length) return create(args);
  record.binding.runtime.leaveRunning(runChain(record, chain, 'constructor', args, create));
  if (record.instance !== undefined) return record.instance;
  throw new TypeError(
    `An around-construct interceptor of ${record.binding.bean.toString()} returned without calling proceed(), or hid its failure. It must not be async.`,
  );
}

export function injectMembers(instance: unknown, inputs: readonly unknown[], recipe: ClassRecipe): Later<void> {
  let next = recipe.type.parameters.length;
  for (const field of recipe.fields) field.write(instance, inputs[next++]);
  return inSequence(recipe.initializers, (method) =>
    method.invoke(instance, inputs.slice(next, (next += method.parameters.length))),
  );
}

export function runCallbacks(
  record: Managed,
  instance: unknown,
  recipe: ClassRecipe,
  step: 'postConstruct' | 'preDestroy',
): unknown {
  const run = (): Later<void> => inSequence(recipe[step], (callback) => callback.invoke(instance, []));
  const chain = record.binding.bean.interception?.[step];
  if (!chain?.advice.length) return run();
  // An interceptor that is not async may well drop the promise of the callbacks that it wraps.
  let running: Later<void>;
  const outcome = runChain(record, chain, step, [], () => {
    const callbacks = (running = run());
    // Once they have settled under a waiting interceptor, what becomes of their failure is its choice.
    const settled = (): void => {
      if (running === callbacks) running = undefined;
    };
    if (callbacks instanceof Promise) callbacks.then(settled, settled);
    return callbacks;
  });
  return after(outcome, () => running);
}

export function produce(record: Managed, recipe: MemberRecipe | FunctionRecipe): unknown {
  const { inputs } = record;
  if (recipe.kind === 'function') return recipe.wraps ? recipe.produce() : recipe.produce(...inputs);
  const { member } = recipe;
  const args = inputs.slice(0, member.parameters.length);
  const receiver = inputs[member.parameters.length] as Managed | undefined;
  const evaluate = (): unknown => member.evaluate(receiver?.instance, args);
  return receiver?.binding.dependent ? record.binding.runtime.destroyer.discardAfter(receiver, evaluate) : evaluate();
}

function assembleClass(record: Managed, recipe: ClassRecipe): Later<void> {
  const { replacement } = recipe;
  const { bean, runtime } = record.binding;
  if (bean.interception) record.interceptors = record.inputs.slice(recipe.points.length);
  const instance = replacement ? replacement.produce() : construct(record, recipe);
  record.value = record.instance = instance;
  if (replacement) runtime.originals.remember(record);
  const injected = replacement ? replacement.inject(instance) : injectMembers(instance, record.inputs, recipe);
  return after(injected, () => {
    interceptMethods(record);
    return after(
      replacement ? replacement.postConstruct(instance) : runCallbacks(record, instance, recipe, 'postConstruct'),
      ignore,
    );
  });
}

/** Follows the bean's recipe with the values of its points, and leaves the result in the record. */
export function assemble(record: Managed, inputs: readonly unknown[]): Later<void> {
  const { recipe } = record.binding.bean;
  record.inputs = inputs;
  if (recipe.kind === 'class') return assembleClass(record, recipe);
  const keep = (product: unknown): void => void (record.value = record.instance = product);
  return recipe.kind === 'value' ? keep(recipe.value) : after(produce(record, recipe), keep);
}
