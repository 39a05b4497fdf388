import type { LinkedBean } from '../../beans/linked-bean.js';
import type { Point } from '../../beans/point.js';
import type { Disposal } from '../../beans/recipe.js';
import { AutoClose } from '../../metadata/built-in-annotations.js';
import type { Callable } from '../../metadata/elements.js';
import { isObject } from '../../metadata/types.js';
import type { Store } from '../contexts/store.js';
import { after, inSequence, type Later } from '../later.js';
import { runAs } from '../lifetimes/activity.js';
import type { Lifetime } from '../lifetimes/lifetime.js';
import type { Lifetimes } from '../lifetimes/lifetimes.js';
import type { ContainerMonitor } from '../lifetimes/monitor.js';
import { receiverOf } from '../references/decoration.js';
import { callUnintercepted } from '../references/interception.js';
import { supplyAll, WHEN_READY, type Supplier } from './plan.js';
import { awaitable, callBack, runCallbacks } from './steps.js';

/** One step in the destruction of an instance. */
type Hook = readonly [name: () => string, run: (instance: unknown, lifetime: Lifetime) => unknown];

function close(instance: unknown): unknown {
  if (!isObject(instance)) return undefined;
  const closers = [Symbol.asyncDispose, Symbol.dispose, 'close'].map((key): unknown => Reflect.get(instance, key));
  const closer = closers.find((found): found is Callable => typeof found === 'function');
  return closer && callUnintercepted(closer, instance);
}

/** Runs the hooks and the disposer of an instance. */
export class Destructor {
  readonly #hooks = new WeakMap<LinkedBean, readonly Hook[]>();

  constructor(
    private readonly lifetimes: Lifetimes,
    private readonly monitor: ContainerMonitor,
    private readonly supplierOf: (point: Point) => Supplier,
  ) {}

  runHooks(lifetime: Lifetime, failures: unknown[]): Later<void> {
    const { bean, instance, value, parent } = lifetime;
    if (!this.#hooks.has(bean)) this.#hooks.set(bean, bean.destructible ? this.#listHooks(bean) : []);
    const destroyed = inSequence(this.#hooks.get(bean)!, ([name, run]) => {
      const hook = (): unknown => awaitable(run(instance, lifetime), instance);
      return this.lifetimes.hooks.run(name, () => runAs(lifetime, hook), failures);
    });
    return after(destroyed, () => {
      if (!this.monitor.wants.destroyed || bean.recipe.kind === 'value' || bean.index < 0) return;
      if (lifetime.origin.traceless) return;
      const contextId = bean.dependent ? undefined : (parent as Store).id;
      this.monitor.report('destroyed', { bean: bean.bean, instance: value, contextId });
    });
  }

  dispose(disposal: Disposal, product: unknown): unknown {
    if ('wraps' in disposal) return disposal.dispose(product);
    const call = this.lifetimes.openCall();
    const invoke = (values: unknown[]): unknown => {
      if ('dispose' in disposal) return disposal.dispose(product, values[0]);
      const { member } = disposal;
      return member.evaluateWith(
        product,
        member.static ? undefined : receiverOf(values.at(-1) as Lifetime, member),
        values,
      );
    };
    return this.lifetimes.discardAndWait(call, () =>
      after(supplyAll(disposal.points.map(this.supplierOf), call, WHEN_READY), (values) =>
        awaitable(invoke(values), product),
      ),
    );
  }

  #listHooks({ bean, recipe, disposal, interception }: LinkedBean): Hook[] {
    const hooks: Hook[] = [];
    const of = (what: string) => (): string => `${what} of ${bean.toString()}`;
    if (recipe.kind === 'class') {
      const { replacement, preDestroy } = recipe;
      if (replacement) hooks.push([of('The injection target'), (instance) => replacement.preDestroy(instance)]);
      else if (interception?.preDestroy.advice.length)
        hooks.push([of('The @PreDestroy'), (instance, lifetime) => runCallbacks(lifetime, instance, 'preDestroy')]);
      else for (const hook of preDestroy) hooks.push([() => bean.describeMember(hook), (self) => callBack(hook, self)]);
    }
    const disposer = disposal && 'member' in disposal ? ` ${bean.describeMember(disposal.member)}` : '';
    if (disposal) hooks.push([of(`The disposer${disposer}`), (instance) => this.dispose(disposal, instance)]);
    if (bean.has(AutoClose)) hooks.push([of('@AutoClose'), close]);
    return hooks;
  }
}
