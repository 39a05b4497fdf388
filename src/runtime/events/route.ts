import { platform } from '#platform';
import type { EventMetadata, ObserverMethod } from '../../spi/observer.js';
import { generateFire, HOT } from '../fast-path/generate.js';
import { attempt } from '../later.js';
import type { ContainerMonitor } from '../monitor.js';
import type { Metadata } from './metadata.js';
import type { Notifier } from './notifier.js';

/** Reports one event to the monitor. */
export class Watch {
  readonly observers: ObserverMethod[] = [];
  readonly #started = platform.now();

  constructor(
    private readonly monitor: ContainerMonitor,
    private readonly fired: { event: unknown; metadata: EventMetadata; async: boolean },
  ) {
    monitor.report('fired', fired);
  }

  end(errors: readonly unknown[]): void {
    const duration = platform.now() - this.#started;
    this.monitor.report('delivered', { ...this.fired, observers: [...this.observers], duration, errors: [...errors] });
  }
}

/** The observers of one kind of event, worked out once. */
export class Route {
  readonly sync: readonly Notifier[];
  readonly async: readonly Notifier[];
  #fired = 0;
  #generated: Notifier['notifyNow'] | undefined;

  constructor(
    private readonly monitor: ContainerMonitor,
    readonly metadata: Metadata,
    notifiers: readonly Notifier[],
  ) {
    this.sync = notifiers.filter(({ observer }) => !observer.async);
    this.async = notifiers.filter(({ observer }) => observer.async);
  }

  watch(event: unknown, metadata: EventMetadata, async: boolean): Watch | undefined {
    const { wants } = this.monitor;
    return wants.fired || wants.delivered ? new Watch(this.monitor, { event, metadata, async }) : undefined;
  }

  fire(event: unknown): number {
    const watch = this.watch(event, this.metadata, false);
    if (!watch) return this.notifySync(event, this.metadata, undefined);
    const errors: unknown[] = [];
    try {
      return this.notifySync(event, this.metadata, watch);
    } catch (error) {
      errors.push(error);
      throw error;
    } finally {
      watch.end(errors);
    }
  }

  notifySync(event: unknown, metadata: EventMetadata, watch: Watch | undefined): number {
    if (this.#generated && !watch) return this.#generated(event, metadata);
    const { sync } = this;
    if (++this.#fired === HOT) this.#generated = generateFire(sync);
    let calls = 0;
    for (let index = 0; index < sync.length; index++) {
      const notifier = sync[index]!;
      watch?.observers.push(notifier.observer);
      const made = notifier.notifyNow(event, metadata);
      if (made === 0) watch?.observers.pop();
      calls += made;
    }
    return calls;
  }

  /** For the events of boot and close, which await each synchronous observer. Gives the failures with their observers. */
  async fireAwaited(event: unknown, stopAtFailure: boolean): Promise<{ observer: ObserverMethod; error: unknown }[]> {
    const watch = this.watch(event, this.metadata, false);
    const failures: { observer: ObserverMethod; error: unknown }[] = [];
    for (const notifier of this.sync) {
      const { observer } = notifier;
      const errors: unknown[] = [];
      watch?.observers.push(observer);
      await attempt(() => notifier.notify(event, this.metadata, errors), errors);
      failures.push(...errors.map((error) => ({ observer, error })));
      if (stopAtFailure && failures.length > 0) break;
    }
    watch?.end(failures.map(({ error }) => error));
    return failures;
  }
}
