import type { LinkedBean } from '../../beans/linked-bean.js';
import type { Point } from '../../beans/point.js';
import { factoryFix } from '../../diagnostics/resolution-report.js';
import { IllegalStateError } from '../../errors/errors.js';
import type { Contexts } from '../contexts/contexts.js';
import type { Requests } from '../contexts/requests.js';
import type { Store } from '../contexts/store.js';
import { after, type Later } from '../later.js';
import { currentAsker } from '../lifetimes/activity.js';
import { Lifetime, type Origin } from '../lifetimes/lifetime.js';
import type { Lifetimes } from '../lifetimes/lifetimes.js';
import type { LiveInstances } from '../lifetimes/live-instances.js';
import type { Owner } from '../lifetimes/owner.js';
import { compile } from './compiler.js';
import { noteLateUse } from './creation-errors.js';
import type { Destructor } from './destructor.js';
import { interpret, join, runCompiled } from './interpreter.js';
import { NOW, type CreationalContext, type Plan, type Shortcut, type Supplier } from './plan.js';
import type { Planner } from './planner.js';
import { HOT } from './source.js';

/** What the providers of one container share. */
export interface ProviderHost {
  readonly lifetimes: Lifetimes;
  readonly contexts: Contexts;
  readonly planner: Planner;
  readonly destructor: Destructor;
  inputsOf(bean: LinkedBean): Supplier[];
  createProxy(provider: Provider): object;
}

function getTheLongWay(this: Provider): unknown {
  return this.reference(undefined, undefined);
}

/** Gives out the instances of one bean in a running container. */
export class Provider implements Origin, Supplier, Shortcut {
  /** The proxy, or the singleton once it exists. */
  ready: unknown = undefined;
  /** What `reference` gives without an owner. For a hot dependent bean, this is its compiled plan. */
  get: () => unknown = getTheLongWay;
  /** Set for a dependent bean with an observer that goes to existing instances. */
  live: LiveInstances | undefined = undefined;
  /** Set once its code has had a foreign object injected or intercepted, whose dependents an instance must own. */
  adopts = false;
  private drawn: Plan | undefined = undefined;
  /** The compiled plan of a hot contextual bean. It cannot wait, so it serves `current` only. */
  private make: (() => unknown) | undefined = undefined;
  private creations = 0;
  private readonly requests: Requests | undefined;

  constructor(
    readonly bean: LinkedBean,
    readonly host: ProviderHost,
  ) {
    this.requests = bean.global || bean.dependent ? undefined : host.contexts.soleContextOf(bean.scope);
  }

  get plan(): Plan {
    return (this.drawn ??= this.host.planner.draw(this.bean, this.host.inputsOf(this.bean)));
  }

  get traceless(): boolean {
    return this.bean.dependent && !this.bean.destructible && !this.live && !this.adopts && this.plan.simple;
  }

  get compiled(): boolean {
    return this.get !== getTheLongWay;
  }

  get shortcut(): Shortcut | undefined {
    return !this.bean.dependent || this.traceless ? this : undefined;
  }

  get inlinable(): Plan | undefined {
    return this.traceless ? this.plan : undefined;
  }

  /** What a consumer who cannot wait gets. Without an owner, a dependent instance belongs to the caller. */
  reference(owner: Owner | undefined, point: Point | undefined, context = NOW): unknown {
    if (this.ready !== undefined) return this.ready;
    if (this.get !== getTheLongWay) return this.get();
    const { dependent, proxied, global } = this.bean;
    if (dependent) return (this.acquire(context, owner, point) as Lifetime).value;
    if (proxied) return (this.ready = this.host.createProxy(this));
    const instance = this.current();
    // While beans are destroyed, each use must be seen.
    if (global && this.host.contexts.stores.global.state === 'alive') this.ready = instance;
    return instance;
  }

  fill(values: unknown[], owner: Owner | undefined, context: CreationalContext, point?: Point): Later<void> {
    if (this.ready !== undefined) values.push(this.ready);
    else if (!context.async || this.bean.proxied) values.push(this.reference(owner, point, context));
    else return after(this.acquire(context, owner, point), ({ value }) => void values.push(value));
  }

  /** The current instance of a bean that is not dependent, for a caller who cannot wait. */
  current(): unknown {
    const { bean, make, requests } = this;
    const store = requests?.current() ?? this.host.contexts.storeFor(bean);
    const held = store.slots[bean.slot];
    if (held !== undefined || make === undefined)
      return (held?.state === 'alive' ? held : (this.acquireIn(store, NOW) as Lifetime)).value;
    const lifetime = new Lifetime(this, store, currentAsker(), undefined);
    store.put(bean, lifetime);
    runCompiled(make, this.drawn!, lifetime, store);
    return lifetime.value;
  }

  destroyCurrent(): Promise<void> {
    return this.host.contexts.storeFor(this.bean).destroy(this.bean.bean);
  }

  /** A new instance of a dependent bean, or the current one of any other. */
  acquire(context: CreationalContext, owner?: Owner, point?: Point): Later<Lifetime> {
    if (!this.bean.dependent) return this.acquireIn(this.host.contexts.storeFor(this.bean), context);
    return this.create(new Lifetime(this, owner, currentAsker(context.askedBy), point), context);
  }

  acquireIn(store: Store, context: CreationalContext): Later<Lifetime> {
    const { bean, host } = this;
    const held = store.slots[bean.slot];
    if (held) return held.unfinished ? join(held, context) : noteLateUse(held);
    const lifetime = new Lifetime(this, store, currentAsker(context.askedBy), undefined);
    store.put(bean, lifetime);
    if (!bean.global || !host.contexts.entered) return this.create(lifetime, context);
    return host.contexts.outside(this.create.bind(this, lifetime, context));
  }

  create(lifetime: Lifetime, context: CreationalContext): Later<Lifetime> {
    const { bean, plan } = this;
    if (bean.assistedCount > 0 && !context.assisted) {
      throw new IllegalStateError(`${bean.bean.toString()} has assisted() parameters: ${factoryFix(bean)}.`);
    }
    if (plan.simple && this.creations < HOT && ++this.creations === HOT) this.speedUp(plan);
    this.live?.add(lifetime);
    return interpret(plan, lifetime, context, this.host.lifetimes);
  }

  reviewed(lifetime: Lifetime): void {
    if (!this.bean.dependent || this.traceless || this.bean.recipe.kind === 'value') return;
    this.host.lifetimes.claims.update(lifetime);
  }

  runHooks(lifetime: Lifetime, failures: unknown[]): Later<void> {
    return this.host.destructor.runHooks(lifetime, failures);
  }

  /** Drops the plan, the code compiled from it, and the singleton that such code holds as a constant. */
  reset(): void {
    this.drawn = this.make = undefined;
    this.creations = 0;
    this.get = getTheLongWay;
    if (!this.bean.proxied) this.ready = undefined;
  }

  private speedUp(plan: Plan): void {
    const make = this.traceless || !this.bean.dependent ? compile(plan) : undefined;
    if (make && this.traceless) this.get = make;
    else this.make = make;
  }
}
