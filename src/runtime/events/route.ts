import { platform } from '#platform';
import type { EventMetadata, ObserverMethod } from '../../spi/observer.js';
import { after, inSequence, type Later } from '../later.js';
import type { Lifetimes } from '../lifetimes/lifetimes.js';
import type { ContainerMonitor } from '../lifetimes/monitor.js';
import { HOT, MAX_STATEMENTS, Source } from '../plans/source.js';
import type { Metadata } from './metadata.js';
import type { Notifier } from './notifier.js';

/** Reports one event to the monitor. */
export class Watch {
  readonly called = new Set<ObserverMethod>();
  readonly #started = platform.now();

  constructor(
    private readonly monitor: ContainerMonitor,
    private readonly fired: { event: unknown; metadata: EventMetadata; async: boolean },
  ) {
    monitor.report('fired', fired);
  }

  end(errors: readonly unknown[]): void {
    const duration = platform.now() - this.#started;
    this.monitor.report('delivered', { ...this.fired, observers: [...this.called], duration, errors: [...errors] });
  }
}

/** One function that notifies these observers in turn, each from a call site of its own, and counts the calls. */
function compile(notifiers: readonly Notifier[], lifetimes: Lifetimes): Notifier['notifyNow'] | undefined {
  if (notifiers.length > MAX_STATEMENTS) return undefined;
  const source = new Source();
  const counts = notifiers.map((notifier) => {
    const longWay = `${source.constant(notifier)}.notifyNow(event, metadata)`;
    if (!notifier.direct) return source.assign(longWay);
    const { store, slot, name } = notifier.direct;
    const receiver = source.assign(`${source.constant(store)}.slots[${slot}]`);
    const call = `${receiver}.value[${source.constant(name)}](event)`;
    return source.assign(
      `${receiver}?.state === 'alive' ? (${source.constant(lifetimes)}.leaveRunning(${call}), 1) : ${longWay}`,
    );
  });
  return source.compile('event, metadata', counts.join(' + ') || '0') as Notifier['notifyNow'] | undefined;
}

/** The observers of one kind of event, worked out once. */
export class Route {
  readonly sync: readonly Notifier[];
  readonly async: readonly Notifier[];
  #fired = 0;
  #compiled: Notifier['notifyNow'] | undefined;

  constructor(
    private readonly lifetimes: Lifetimes,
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
    if (this.#compiled && !watch) return this.#compiled(event, metadata);
    if (++this.#fired === HOT) this.#compiled = compile(this.sync, this.lifetimes);
    let calls = 0;
    for (const notifier of this.sync) calls += notifier.notifyNow(event, metadata, watch?.called);
    return calls;
  }

  /** For the events of boot and close, which wait for each synchronous observer. Delivery goes on while `onFailure` gives true. */
  fireAwaited(event: unknown, onFailure: (error: unknown, observer: ObserverMethod) => boolean): Later<void> {
    const watch = this.watch(event, this.metadata, false);
    const failures: unknown[] = [];
    let goesOn = true;
    const delivered = inSequence(this.sync, (notifier) => {
      if (!goesOn) return undefined;
      const errors: unknown[] = [];
      const notify = (): unknown => notifier.notify(event, this.metadata, errors, watch?.called);
      return after(
        this.lifetimes.hooks.run(() => notifier.observer.toString(), notify, errors),
        () => {
          failures.push(...errors);
          for (const error of errors) goesOn = onFailure(error, notifier.observer);
        },
      );
    });
    return after(delivered, () => watch?.end(failures));
  }
}
