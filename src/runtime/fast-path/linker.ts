import type { BeanDefinition } from '../../beans/bean-definition.js';
import type { Point } from '../../beans/point.js';
import type { Callable } from '../../metadata/elements.js';
import { take, type Binding, type Plan, type Supplier } from '../creation/binding.js';
import { asyncBeanError } from '../creation/creation-errors.js';
import { NOW, type Managed } from '../creation/managed.js';
import { MAX_RECURSION } from '../creation/prerequisites.js';
import type { Runtime } from '../runtime.js';
import { closureFor, constructOnce } from './closures.js';
import { generateFor, HOT } from './generate.js';

type Maker = Pick<Plan, 'target' | 'constructs' | 'fields'>;

function makerOf({ recipe }: BeanDefinition): Maker | undefined {
  if (recipe.kind === 'class') {
    if (recipe.replacement || recipe.initializers.length + recipe.postConstruct.length > 0) return undefined;
    return { target: recipe.type.class as unknown as Callable, constructs: true, fields: recipe.fields };
  }
  if (recipe.kind === 'function')
    return recipe.wraps ? undefined : { target: recipe.produce, constructs: false, fields: [] };
  if (recipe.kind === 'value') return undefined;
  const { member } = recipe;
  const target = (...args: unknown[]): unknown => member.evaluate(member.static ? undefined : args.pop(), args);
  return { target, constructs: false, fields: [] };
}

function needsOnlySharedBeans(bean: BeanDefinition): boolean {
  return bean.arguments !== undefined && bean.dependentDepth === 0 && bean.depth <= MAX_RECURSION;
}

/** Gives simple beans a short way to be made: a closure on first use, and generated code once they are hot. */
export class Linker {
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Whether the bean has a short way. If so, that is now its `make`. */
  link(binding: Binding): boolean {
    if (binding.make === undefined) {
      if (binding.global) binding.make = needsOnlySharedBeans(binding.bean) ? constructOnce : null;
      else this.#install(binding, this.#plan(binding));
    }
    return binding.make !== null;
  }

  #install(binding: Binding, plan: Plan | undefined): void {
    binding.make = null;
    if (!plan) return;
    if (binding.dependent) binding.inlinable = plan;
    const install = (make: () => unknown): void => {
      binding.make = make;
      if (binding.dependent) binding.supply = make;
    };
    const closure = closureFor(plan);
    let calls = 0;
    install(() => {
      if (++calls === HOT) install(generateFor(plan) ?? closure);
      return closure();
    });
  }

  #plan(binding: Binding): Plan | undefined {
    const { bean, dependent } = binding;
    if (binding.async || bean.interception || bean.decorators.length > 0) return undefined;
    // A dependent that is planned leaves no record, so nothing may ever have to find it again.
    if (dependent && (binding.hasDestructor || binding.live || this.#runtime.monitor.wants.created)) return undefined;
    const maker = makerOf(bean);
    if (!maker || (!dependent && (!maker.constructs || bean.depth > MAX_RECURSION))) return undefined;
    const inputs = bean.recipe.points.map((point) => this.#supplierOf(point));
    if (!inputs.every((input) => input !== undefined)) return undefined;

    const refusePromise = (promise: Promise<unknown>): never => {
      promise.catch(this.#runtime.reportError);
      throw asyncBeanError(bean, this.#runtime.creator.askerOf(NOW));
    };
    return { ...maker, inputs, refusePromise };
  }

  #supplierOf(point: Point): Supplier | undefined {
    const runtime = this.#runtime;
    if (point.kind === 'emitter' || point.kind === 'factory') {
      const ready = runtime.injector.constantOf(point);
      return { ready, supply: () => ready };
    }
    if (!point.immediate || point.delegate) return undefined;
    const bindings = point.targets.map((target) => runtime.bindingOf(target));
    const [first] = bindings;
    if (point.role === 'receiver') {
      if (first!.dependent) return undefined;
      return { supply: () => first!.instance ?? (runtime.creator.acquire(first!, NOW) as Managed).instance };
    }
    if (bindings.some((binding) => binding.dependent && !this.link(binding))) return undefined;
    if (point.kind === 'all') return { supply: () => bindings.map(take) };
    return first ?? { supply: () => undefined };
  }
}
