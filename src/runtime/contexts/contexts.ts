import { describeBean, type BeanDefinition } from '../../beans/bean-definition.js';
import { missingContextFix } from '../../diagnostics/warnings.js';
import { ContextNotActiveError, IllegalStateError } from '../../errors/errors.js';
import type { AnnotationType } from '../../metadata/annotation.js';
import { ApplicationScoped, RequestScoped, Singleton } from '../../metadata/built-in-annotations.js';
import { append, NONE } from '../../metadata/lists.js';
import { nearest, outliving } from '../../resolution/graph.js';
import type { CapturedContext, Context } from '../../spi/context.js';
import type { Binding } from '../creation/binding.js';
import { attempt } from '../later.js';
import type { Runtime } from '../runtime.js';
import { Store } from './store.js';

/** Finds the store of a scope for the calling code. */
export class Contexts {
  /** Holds singletons and application-scoped beans together, so that they are destroyed in one order. */
  readonly global: Store;
  readonly #added: Context[] = [];
  readonly #byScope = new Map<AnnotationType, Context[]>();
  readonly #contextualDependencies = new Map<BeanDefinition, readonly BeanDefinition[]>();
  #storeCount = 0;
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.global = new Store(runtime, 0, ApplicationScoped);
  }

  /** Whether an extension added any context. */
  get extended(): boolean {
    return this.#added.length > 0;
  }

  /** Whether the calling code may be inside a context that can be left. */
  get entered(): boolean {
    return this.extended || this.#runtime.requests.current() !== undefined;
  }

  add(context: Context): void {
    context.attach?.({
      createStore: () => this.createStore(context.scope),
      reportError: this.#runtime.reportError,
      runOutside: (work) => this.outside(work),
    });
    this.#added.push(context);
    this.#runtime.registry.scopesWithContext.add(context.scope);
    append(this.#byScope, context.scope, context);
  }

  createStore(scope: AnnotationType): Store {
    const store = new Store(this.#runtime, ++this.#storeCount, scope);
    const { monitor } = this.#runtime;
    if (monitor.wants.contextOpened) monitor.report('contextOpened', { scope, id: store.id });
    return store;
  }

  activeStore(scope: AnnotationType): Store | undefined {
    if (scope === Singleton || scope === ApplicationScoped) return this.global.ended ? undefined : this.global;
    const request = scope === RequestScoped ? this.#runtime.requests.current() : undefined;
    return this.extended ? this.#addedStore(scope, request) : request;
  }

  storeFor({ scope, bean }: Binding): Store {
    const store = this.activeStore(scope);
    if (store) return store;
    throw this.inactiveError(scope, bean);
  }

  inactiveError(scope: AnnotationType, bean?: BeanDefinition): Error {
    if (this.global.ended) return this.#runtime.closedError(bean && `${bean.toString()} cannot be used`);
    const hint =
      scope === RequestScoped
        ? this.#runtime.requests.activationHint
        : (this.#byScope.get(scope)?.find(({ activationHint }) => activationHint)?.activationHint ??
          (this.#byScope.has(scope) ? 'activate its context first' : missingContextFix(scope)));
    const subject = bean ? `${describeBean(bean)} was used, but no` : 'No';
    return new ContextNotActiveError(`${subject} context of @${scope.name} is active. To fix this, ${hint}.`);
  }

  /** Runs `work` outside every context that can be left, so that a timer it starts never sees a request's beans. */
  outside<T>(work: () => T, from = 0): T {
    const context = this.#added[from];
    if (!context) return this.#runtime.requests.runOutside(work);
    const rest = (): T => this.outside(work, from + 1);
    return context.runOutside ? context.runOutside(rest) : rest();
  }

  capture(): CapturedContext[] {
    return this.#added.flatMap((context) => context.capture?.() ?? []);
  }

  /** What orders the destruction of a store. A request's order doesn't walk the whole graph each time. */
  dependenciesIn(store: Store): (bean: BeanDefinition) => readonly BeanDefinition[] {
    if (store === this.global) return outliving;
    return (bean) => {
      let dependencies = this.#contextualDependencies.get(bean);
      if (!dependencies) {
        dependencies = nearest(bean, outliving, (other) => !other.global && !other.dependent);
        this.#contextualDependencies.set(bean, dependencies);
      }
      return dependencies;
    };
  }

  /** Closes the contexts that extensions added, the newest first. */
  async closeAdded(failures: unknown[]): Promise<void> {
    for (const context of this.#added.toReversed()) await attempt(() => context.close?.(), failures);
  }

  /** The store of the one active context. `active` is that of the built-in request context. */
  #addedStore(scope: AnnotationType, active: Store | undefined): Store | undefined {
    for (const context of this.#byScope.get(scope) ?? NONE) {
      const store = context.current();
      if (store === undefined || store.ended) continue;
      if (!(store instanceof Store)) {
        throw new TypeError(`A context of @${scope.name} must get its stores from createStore().`);
      }
      if (active) {
        throw new IllegalStateError(
          `Two contexts of @${scope.name} are active at once. Leave one before entering the other.`,
        );
      }
      active = store;
    }
    return active;
  }
}
