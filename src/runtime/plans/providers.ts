import type { LinkedBean } from '../../beans/linked-bean.js';
import { Point } from '../../beans/point.js';
import type { Contexts } from '../contexts/contexts.js';
import { after, inSequence, type Later } from '../later.js';
import type { Lifetimes } from '../lifetimes/lifetimes.js';
import { createClientProxy } from '../references/client-proxy.js';
import { Destructor } from './destructor.js';
import { NOW, take, type CreationalContext, type Shortcut, type Supplier } from './plan.js';
import { Planner } from './planner.js';
import { Prerequisites } from './prerequisites.js';
import { Provider, type ProviderHost } from './provider.js';

export function constantSupplier(ready: unknown): Supplier {
  return { fill: (values) => void values.push(ready), shortcut: { ready, get: () => ready } };
}

function contextSupplier(read: (context: CreationalContext) => unknown): Supplier {
  return { fill: (values, _, context) => void values.push(read(context)) };
}

/** A producer or disposer is called on the instance itself, so its value is the `Lifetime`. */
function receiverSupplier(provider: Provider, point: Point): Supplier {
  return {
    fill: (values, owner, context) => after(provider.acquire(context, owner, point), (held) => void values.push(held)),
    shortcut: provider.bean.dependent ? undefined : { get: () => provider.acquire(NOW) },
  };
}

function listSupplier(providers: readonly Provider[], point: Point): Supplier {
  const shortcuts = providers.map(({ shortcut }) => shortcut);
  return {
    fill(values, owner, context): Later<void> {
      const list: unknown[] = [];
      values.push(list);
      return inSequence(providers, (provider) => provider.fill(list, owner, context, point));
    },
    shortcut: shortcuts.includes(undefined) ? undefined : { get: () => (shortcuts as Shortcut[]).map(take) },
  };
}

/** The providers of one container, each made on first use, and the suppliers that tie them to each other. */
export class Providers implements ProviderHost {
  readonly lifetimes: Lifetimes;
  readonly prerequisites: Prerequisites;
  readonly planner: Planner;
  readonly destructor: Destructor;
  readonly #generation: number;
  readonly #proxies = new Map<unknown, Provider>();
  /** For what is no bean. These are never compiled, so they need no reset, and must not keep a class alive. */
  readonly #late = new WeakMap<LinkedBean, Provider>();
  hasAsyncContextualBeans = false;
  #providers: (Provider | undefined)[] = [];

  constructor(
    readonly contexts: Contexts,
    /** Supplies an `Instance`, an `Emitter` or a `Factory`, which belong to the layers above. */
    private readonly facadeOf: (point: Point) => Supplier,
    private readonly parent: Providers | undefined,
  ) {
    this.#generation = parent ? parent.#generation + 1 : 0;
    this.lifetimes = contexts.stores.lifetimes;
    this.prerequisites = new Prerequisites((bean) => this.of(bean));
    this.destructor = new Destructor(this.lifetimes, contexts.stores.monitor, (point) => this.supplierOf(point));
    this.planner = new Planner(contexts, this.prerequisites, (decorator, context, owner) =>
      this.of(decorator).acquire(context, owner, owner.point),
    );
  }

  start(beans: readonly LinkedBean[]): void {
    this.#providers = Array<Provider | undefined>(beans.length);
    this.hasAsyncContextualBeans =
      this.parent?.hasAsyncContextualBeans || beans.some((bean) => bean.async && !bean.global && !bean.dependent);
  }

  of(bean: LinkedBean): Provider {
    if (bean.generation < this.#generation) return this.parent!.of(bean);
    if (bean.index >= 0) return (this.#providers[bean.index] ??= new Provider(bean, this));
    return this.#late.get(bean) ?? this.#late.set(bean, new Provider(bean, this)).get(bean)!;
  }

  /** The provider behind a client proxy. */
  behind(value: unknown): Provider | undefined {
    return this.#proxies.get(value) ?? this.parent?.behind(value);
  }

  /** Has every plan drawn anew. */
  reset(): void {
    for (const provider of this.#providers) provider?.reset();
  }

  supplierOf(point: Point): Supplier {
    const { kind, role } = point;
    if (kind === 'assisted') return contextSupplier(({ assisted }) => assisted?.shift());
    if (point.delegate) return contextSupplier(({ delegate }) => delegate);
    if (!point.immediate) return this.facadeOf(point);
    const providers = point.targets.map((target) => this.of(target));
    if (kind === 'all') return listSupplier(providers, point);
    const [provider] = providers;
    if (!provider) return constantSupplier(undefined);
    if (role === 'receiver') return receiverSupplier(provider, point);
    return provider.shortcut
      ? provider
      : { fill: (values, owner, context) => provider.fill(values, owner, context, point) };
  }

  inputsOf({ inputs }: LinkedBean): Supplier[] {
    return inputs.map((input) => (input instanceof Point ? this.supplierOf(input) : this.of(input)));
  }

  createProxy(provider: Provider): object {
    const { bean } = provider;
    const proxy = createClientProxy(bean, {
      active: () => this.contexts.activeStore(bean.scope) !== undefined,
      current: provider.current.bind(provider) as () => object,
      existing: () => this.contexts.activeStore(bean.scope)?.slots[bean.slot]?.value as object | undefined,
    });
    this.#proxies.set(proxy, provider);
    return proxy;
  }
}
