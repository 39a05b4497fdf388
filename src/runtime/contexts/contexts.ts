import { describeBean } from '../../beans/describe-bean.js';
import type { LinkedBean } from '../../beans/linked-bean.js';
import { missingContextFix } from '../../diagnostics/warnings.js';
import { ContextNotActiveError, IllegalStateError } from '../../errors/errors.js';
import type { AnnotationType } from '../../metadata/annotation.js';
import { ApplicationScoped, RequestScoped, Singleton } from '../../metadata/built-in-annotations.js';
import { append, NONE } from '../../metadata/lists.js';
import type { CapturedContext, Context } from '../../spi/context.js';
import { inSequence, type Later } from '../later.js';
import { Requests } from './requests.js';
import { Store } from './store.js';
import type { Stores } from './stores.js';

/** Finds the store of a scope for the calling code. */
export class Contexts {
  readonly requests: Requests;
  /** Whether an extension added any context, here or in an ancestor. */
  extended: boolean;
  readonly #added: Context[] = [];
  readonly #byScope = new Map<AnnotationType, Context[]>();

  constructor(
    readonly stores: Stores,
    readonly parent: Contexts | undefined,
  ) {
    this.requests = new Requests(stores, parent?.requests);
    this.extended = parent?.extended ?? false;
  }

  /** Whether the calling code may be inside a context that can be left. */
  get entered(): boolean {
    return this.extended || (this.requests.family.used && this.requests.current() !== undefined);
  }

  add(context: Context): void {
    context.attach?.({
      createStore: () => this.stores.create(context.scope, 'added'),
      reportError: this.stores.lifetimes.reportError,
      runOutside: (work) => this.outside(work),
    });
    this.#added.push(context);
    this.extended = true;
    append(this.#byScope, context.scope, context);
  }

  activeStore(scope: AnnotationType): Store | undefined {
    const { global } = this.stores;
    if (scope === Singleton || scope === ApplicationScoped) return global.ended ? undefined : global;
    if (this.parent) return this.#addedStore(scope, undefined) ?? this.stores.guestOf(this.parent.activeStore(scope));
    const request = scope === RequestScoped ? this.requests.current() : undefined;
    return this.extended ? this.#addedStore(scope, request) : request;
  }

  /** The built-in request context, if no other can hold the beans of this scope. */
  soleContextOf(scope: AnnotationType): Requests | undefined {
    return scope === RequestScoped && !this.parent && !this.#byScope.has(scope) ? this.requests : undefined;
  }

  storeFor(bean: LinkedBean): Store {
    const store = this.activeStore(bean.scope);
    if (store) return store;
    throw this.inactiveError(bean.scope, bean);
  }

  inactiveError(scope: AnnotationType, { bean }: Partial<LinkedBean> = {}): Error {
    const { global, lifetimes } = this.stores;
    if (global.ended) return lifetimes.state.closedError(bean && `${bean.toString()} cannot be used`);
    if (this.parent && !this.#byScope.has(scope)) return this.parent.inactiveError(scope, { bean });
    const hint =
      scope === RequestScoped
        ? this.requests.activationHint
        : (this.#byScope.get(scope)?.find(({ activationHint }) => activationHint)?.activationHint ??
          (this.#byScope.has(scope) ? 'activate its context first' : missingContextFix(scope)));
    const subject = bean ? `${describeBean(bean)} was used, but no` : 'No';
    return new ContextNotActiveError(`${subject} context of @${scope.name} is active. To fix this, ${hint}.`);
  }

  /** Runs `work` outside every context that can be left, so that a timer it starts never sees a request's beans. */
  outside<T>(work: () => T, from = 0): T {
    const context = this.#added[from];
    if (!context) return this.parent ? this.parent.outside(work) : this.requests.runOutside(work);
    const rest = (): T => this.outside(work, from + 1);
    return context.runOutside ? context.runOutside(rest) : rest();
  }

  capture(): CapturedContext[] {
    return [...this.#added.flatMap((context) => context.capture?.() ?? []), ...(this.parent?.capture() ?? [])];
  }

  /** Closes the contexts that extensions added, the newest first. */
  closeAdded(failures: unknown[]): Later<void> {
    return inSequence(this.#added.toReversed(), (context) => {
      const name = (): string => `close() of the context of @${context.scope.name}`;
      return this.stores.lifetimes.hooks.run(name, () => context.close?.(), failures);
    });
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
