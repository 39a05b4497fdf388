import { randomUUID } from 'node:crypto';
import { Any, type BeanManager, Default, type DeliveredReport, ScopeEvent } from 'sinter';
import { describeAnnotation } from 'sinter/spi';
import { describeDeployment } from '../model/describe.js';
import { Names, typeName } from '../model/names.js';
import { Census } from './census.js';
import { renderDocument } from './document.js';
import type { Settings } from './options.js';
import type { Activity, FiredEvent } from './protocol.js';
import { Queues } from './queues.js';
import { Resolver } from './resolver.js';
import { Ring } from './ring.js';
import { configOf, describeSettings } from './setting-keys.js';
import { showError, showValue } from './text.js';
import type { Tracer } from './tracer.js';

/** What Probe knows of one running container. */
export class Session {
  /** Absent if the application has no durable events. */
  readonly queues: Queues | undefined;
  readonly #boot = randomUUID();
  readonly #names: Names;
  readonly #resolver: Resolver;
  readonly #census: Census;
  readonly #events: Ring<FiredEvent>;
  #lastEventId = 0;
  #page: string | undefined;

  constructor(
    private readonly manager: BeanManager,
    private readonly settings: Settings,
    readonly tracer: Tracer,
  ) {
    this.#names = new Names(manager.deployment);
    this.#resolver = new Resolver(manager.deployment, this.#names);
    this.#census = new Census(manager.monitor);
    this.queues = Queues.of(manager, this.#names, settings.showValues);
    this.#events = new Ring(settings.logSize);
    manager.monitor.on('delivered', (report) => this.#record(report));
  }

  page(): string {
    return (this.#page ??= renderDocument({
      title: this.settings.title,
      model: describeDeployment(this.manager.deployment, this.#names),
      ...this.#resolver.choices,
      settings: describeSettings(this.manager.deployment, this.#names, configOf(this.manager)),
      live: { boot: this.#boot, invocations: this.settings.invocations !== false, durable: this.queues !== undefined },
    }));
  }

  activity(): Activity {
    return {
      boot: this.#boot,
      events: this.#events.newestFirst(),
      contexts: this.#census.byScope(this.#names, this.settings.showValues),
      traces: this.tracer.trees.newestFirst(),
    };
  }

  explain(question: URLSearchParams): string | undefined {
    return this.#resolver.answer(question);
  }

  /** Keeps text only, so that the log holds on to no payload. */
  #record({ event, metadata, async, observers, duration, errors }: DeliveredReport): void {
    // Three of these for each request would soon push the application's own events out of the log.
    if (event instanceof ScopeEvent && observers.length === 0) return;
    this.#events.add({
      id: ++this.#lastEventId,
      time: Date.now() - duration,
      type: typeName(metadata.type),
      qualifiers: metadata.qualifiers.filter(({ type }) => type !== Any && type !== Default).map(describeAnnotation),
      async,
      observers: [...new Set(observers)].map(this.#names.observer),
      duration,
      errors: errors.map(showError),
      payload: this.settings.showValues ? showValue(event) : undefined,
    });
  }
}
