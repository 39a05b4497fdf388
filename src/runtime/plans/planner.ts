import type { LinkedBean } from '../../beans/linked-bean.js';
import type { ClassRecipe, FunctionRecipe, MemberRecipe, ValueRecipe } from '../../beans/recipe.js';
import { checkProduct } from '../../diagnostics/check-product.js';
import { IllegalStateError } from '../../errors/errors.js';
import type { Contexts } from '../contexts/contexts.js';
import type { Store } from '../contexts/store.js';
import { after, type Later } from '../later.js';
import { currentAsker } from '../lifetimes/activity.js';
import type { Lifetime } from '../lifetimes/lifetime.js';
import type { ContainerMonitor } from '../lifetimes/monitor.js';
import { hasEnded } from '../lifetimes/owner.js';
import { decorate } from '../references/decoration.js';
import { interceptMethods } from '../references/interception.js';
import { asyncBeanError } from './creation-errors.js';
import type { CreationalContext, Plan, Step, Supplier } from './plan.js';
import { needsPrerequisites, type Prerequisites } from './prerequisites.js';
import { awaitable, construct, contextualValue, injectMembers, produce, runCallbacks, supply } from './steps.js';

/** Creates a decorator of `owner`. */
type CreateDecorator = (decorator: LinkedBean, context: CreationalContext, owner: Lifetime) => Later<Lifetime>;

function keep(lifetime: Lifetime, instance: unknown): void {
  lifetime.value = lifetime.instance = instance;
}

const takeValue: Step = (lifetime) => keep(lifetime, (lifetime.bean.recipe as ValueRecipe).value);
const takeContextualValue: Step = (lifetime, context) => keep(lifetime, contextualValue(lifetime, context));
const inject: Step = (lifetime) => injectMembers(lifetime, lifetime.instance);
const postConstruct: Step = (lifetime) => runCallbacks(lifetime, lifetime.instance, 'postConstruct');
const check: Step = ({ bean, value }) => checkProduct(bean.bean, value);
const report: Step = ({ bean, value, parent }, _, plan) =>
  plan.report!(value, bean.dependent ? undefined : (parent as Store).id);
const takeInterceptors: Step = (lifetime) =>
  void (lifetime.interceptors = lifetime.inputs.slice(lifetime.bean.recipe.points.length));

function reporterOf({ bean }: LinkedBean, monitor: ContainerMonitor): Plan['report'] {
  return (instance, contextId) => monitor.report('created', { bean, instance, contextId });
}

function isSimple(bean: LinkedBean, inputs: readonly Supplier[]): boolean {
  const { recipe, dependent } = bean;
  if (bean.index < 0 || bean.async || bean.interception || bean.decorators.length > 0) return false;
  if (needsPrerequisites(bean) || !inputs.every(({ shortcut }) => shortcut)) return false;
  if (recipe.kind === 'class')
    return !recipe.replacement && recipe.initializers.length + recipe.postConstruct.length === 0;
  // A store keeps the result of a function that turns out to be asynchronous, which takes the interpreter.
  return dependent && (recipe.kind === 'member' || (recipe.kind === 'function' && !recipe.wraps));
}

/** Turns a bean into the steps that make its instances. */
export class Planner {
  #bareSteps: readonly Step[] | undefined;

  constructor(
    private readonly contexts: Contexts,
    private readonly prerequisites: Prerequisites,
    private readonly createDecorator: CreateDecorator,
  ) {}

  draw(bean: LinkedBean, inputs: readonly Supplier[]): Plan {
    const { monitor } = this.contexts.stores;
    const watched = monitor.wants.created && bean.recipe.kind !== 'value' && bean.index >= 0;
    const steps = this.#stepsOf(bean);
    return {
      bean,
      inputs,
      steps: watched ? [...steps, report] : steps,
      simple: !bean.global && isSimple(bean, inputs),
      track: this.#track,
      report: watched ? reporterOf(bean, monitor) : undefined,
      refuse: this.#refuse,
    };
  }

  #stepsOf(bean: LinkedBean): readonly Step[] {
    const { recipe } = bean;
    const isPrepared = needsPrerequisites(bean);
    // Most beans need their constructor only, and share one list.
    if (bean.constructorOnly && !bean.proxied && !isPrepared)
      return (this.#bareSteps ??= [supply, this.#construct, this.#track]);
    const steps: Step[] = isPrepared ? [this.#prepare, supply] : [supply];
    if (recipe.kind === 'class') this.#addClassSteps(steps, bean, recipe);
    else if (recipe.kind !== 'value') steps.push(this.#produce);
    else steps.push(bean.dependent && bean.bean.kind === 'built-in' ? takeContextualValue : takeValue);
    if (bean.decorators.length > 0) steps.push(this.#decorate);
    if (bean.proxied) steps.push(check);
    steps.push(this.#track);
    return steps;
  }

  #addClassSteps(steps: Step[], { interception }: LinkedBean, recipe: ClassRecipe): void {
    const { replacement } = recipe;
    if (interception) steps.push(takeInterceptors);
    if (replacement) {
      steps.push(
        (lifetime) => keep(lifetime, replacement.produce()),
        ({ instance }) => awaitable(replacement.inject(instance), instance),
        interceptMethods,
        ({ instance }) => awaitable(replacement.postConstruct(instance), instance),
      );
      return;
    }
    steps.push(this.#construct);
    if (recipe.fields.length + recipe.initializers.length > 0) steps.push(inject);
    if (interception) steps.push(interceptMethods);
    if (interception || recipe.postConstruct.length > 0) steps.push(postConstruct);
  }

  readonly #prepare: Step = (lifetime, { async }) =>
    this.prerequisites.createFor(lifetime.bean, { async, askedBy: lifetime });

  readonly #construct: Step = (lifetime) => {
    lifetime.value = lifetime.instance = construct(lifetime, this.contexts.stores.lifetimes);
  };

  readonly #produce: Step = (lifetime, { async }) => {
    const { bean, inputs, origin } = lifetime;
    const made = produce(bean.recipe as MemberRecipe | FunctionRecipe, inputs, this.contexts.stores.lifetimes);
    if (made instanceof Promise && !async && origin.traceless) this.#refuse(bean, made);
    return after(made, (product) => keep(lifetime, product));
  };

  readonly #decorate: Step = (lifetime, { async }) => {
    lifetime.assembled();
    return decorate(lifetime, (decorator, delegate) =>
      this.createDecorator(decorator, { async, askedBy: lifetime, delegate }, lifetime),
    );
  };

  /** Puts the instance in its owner's care. One that came too late is whole, and so is destroyed like any other. */
  readonly #track: Plan['track'] = (lifetime) => {
    const { bean, parent } = lifetime;
    if (
      (lifetime.pending !== undefined || bean.destructible) &&
      hasEnded(parent ?? this.contexts.stores.lifetimes.root)
    ) {
      lifetime.assembled();
      if (!bean.dependent || !parent) throw this.contexts.inactiveError(bean.scope, bean);
      throw new IllegalStateError(
        `${bean.bean.toString()} was still being created when its owner was destroyed. Await getAsync() before the owner ends.`,
      );
    }
    lifetime.finish();
    if (!bean.dependent) (parent as Store).admit(lifetime);
  };

  readonly #refuse: Plan['refuse'] = (bean, promise) => {
    this.contexts.stores.lifetimes.leaveRunning(promise);
    throw asyncBeanError(bean, currentAsker());
  };
}
