import type { LinkedBean } from '../../beans/linked-bean.js';
import type { ObserverDefinition } from '../../beans/observer-definition.js';
import type { Point } from '../../beans/point.js';
import type { BeanFinder } from '../../linking/bean-finder.js';
import type { AnnotationFactory, AnnotationType } from '../../metadata/annotation.js';
import { BeforeDestroyed, Destroyed, Initialized, RequestScoped } from '../../metadata/built-in-annotations.js';
import { AsyncVariable } from '../../platform/async-variable.js';
import type { CloseOptions } from '../../spi/container.js';
import { ScopeEvent, type ObserverMethod } from '../../spi/observer.js';
import { Contexts } from '../contexts/contexts.js';
import type { Announcers } from '../contexts/requests.js';
import { Stores } from '../contexts/stores.js';
import { Events } from '../events/events.js';
import { after, inSequence, type Later } from '../later.js';
import type { ContainerState } from '../lifetimes/container-state.js';
import { Lifetimes } from '../lifetimes/lifetimes.js';
import { ContainerMonitor } from '../lifetimes/monitor.js';
import { tearDownDependents } from '../lifetimes/owner.js';
import { Originals } from '../plans/originals.js';
import type { Supplier } from '../plans/plan.js';
import { constantSupplier, Providers } from '../plans/providers.js';
import { Admission } from './admission.js';
import { AssistedFactory } from './assisted-factory.js';
import { Lookup } from './lookup.js';

function observesRequests({ observedTypes, qualifiers }: ObserverMethod): boolean {
  if (qualifiers.some(({ value }) => value === RequestScoped)) return true;
  return observedTypes.includes(ScopeEvent) && qualifiers.every(({ value }) => value === undefined);
}

/** Builds the layers of one container, giving each only what it uses. No layer knows of this object. */
export class Runtime {
  readonly lifetimes: Lifetimes;
  readonly monitor: ContainerMonitor;
  readonly contexts: Contexts;
  readonly providers: Providers;
  readonly originals: Originals;
  readonly events: Events;
  readonly admission: Admission;
  /** The running children, oldest first, each with the way to close it. */
  readonly children = new Map<Runtime, (options: CloseOptions) => Promise<void>>();
  /** An emitter or a factory holds no state of its consumer, so all instances share one. */
  readonly #facades = new WeakMap<Point, Supplier>();

  constructor(
    readonly state: ContainerState,
    readonly finder: BeanFinder,
    reportError: (error: unknown) => void,
    readonly parent: Runtime | undefined,
  ) {
    const holdRequest = (ending: Promise<void>): void => this.contexts.requests.current()?.outlast(ending);
    this.lifetimes = new Lifetimes(state, reportError, holdRequest, parent?.lifetimes.claims);
    // Reporting a creation is a step of each plan.
    this.monitor = new ContainerMonitor(reportError, (name) => name === 'created' && this.#resetPlans());
    // Compiled plans hold singletons as constants.
    const evicted = ({ global, proxied }: LinkedBean): unknown => global && !proxied && this.#resetPlans();
    this.contexts = new Contexts(
      new Stores(this.lifetimes, this.monitor, (bean) => finder.linked(bean), evicted),
      parent?.contexts,
    );
    this.providers = new Providers(this.contexts, (point) => this.#facadeOf(point), parent?.providers);
    this.originals = new Originals(this.providers);
    this.events = new Events(this.providers, finder.vocabulary, parent?.events, () => this.#resetRoutes());
    this.admission = new Admission(this.contexts, parent?.admission);
  }

  /** Takes over a validated deployment. */
  start(beans: readonly LinkedBean[], observers: readonly ObserverDefinition[]): void {
    const { requests, stores } = this.contexts;
    stores.uses.setObservers(observers);
    this.providers.start(beans);
    this.events.link(observers);
    const usesRequests = beans.some(({ scope }) => scope === RequestScoped) || observers.some(observesRequests);
    requests.family.used ||= AsyncVariable.supported && usesRequests;
    if (observers.length > 0 || this.parent) requests.announcers = this.#findAnnouncers();
    this.state.advance('running');
  }

  /** Destroys all that the container owns, and closes it. `drain` waits for work in flight. */
  destroyBeans(failures: unknown[], drain: () => Later<void>): Later<void> {
    const { contexts, lifetimes } = this;
    const { global } = contexts.stores;
    const endRequests = (): Later<void> => contexts.requests.endAll(failures);
    const endOthers = (): Later<void> => tearDownDependents(lifetimes.root, failures, global);
    // What a hook posts or creates is dealt with while the beans that it needs are still there.
    const settle = (): Later<void> => inSequence([drain, endRequests, endOthers], (step) => step());
    const steps = [
      drain,
      endRequests,
      () => contexts.closeAdded(failures),
      settle,
      () => this.providers.reset(),
      () => global.tearDown(failures, settle),
    ];
    return after(
      inSequence(steps, (step) => step()),
      () => {
        this.state.advance('closed');
        this.events.version++;
        return lifetimes.root.tearDown(failures);
      },
    );
  }

  #resetPlans(): void {
    this.providers.reset();
    for (const child of this.children.keys()) child.#resetPlans();
  }

  #resetRoutes(): void {
    this.events.version++;
    for (const child of this.children.keys()) child.#resetRoutes();
  }

  #facadeOf(point: Point): Supplier {
    const { providers, finder, events } = this;
    if (point.kind === 'instance')
      return { fill: (values, owner) => void values.push(new Lookup(providers, finder, point, owner)) };
    if (!this.#facades.has(point)) {
      const facade =
        point.kind === 'emitter'
          ? events.createEmitter(point.type, point.declaredQualifiers, point)
          : new AssistedFactory(providers, point);
      this.#facades.set(point, constantSupplier(facade));
    }
    return this.#facades.get(point)!;
  }

  #findAnnouncers(): Announcers | undefined {
    const event = new ScopeEvent(RequestScoped);
    const phases: AnnotationFactory<AnnotationType>[] = [Initialized, BeforeDestroyed, Destroyed];
    const routes = phases.map((phase) => this.events.routeOfOwn(event, phase(RequestScoped)));
    if (routes.every(({ sync }) => sync.length === 0)) return undefined;
    return routes.map((route) => (): number => route.fire(event)) as unknown as Announcers;
  }
}
