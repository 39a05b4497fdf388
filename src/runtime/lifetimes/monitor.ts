import { EventEmitter } from 'eventemitter3';
import { requireFunction } from '../../metadata/arguments.js';
import { describeValue } from '../../metadata/types.js';
import type { Monitor, MonitorReports } from '../../spi/monitor.js';
import { isPromise } from '../../platform/promises.js';

type Name = keyof MonitorReports;
type Listener<N extends Name> = (report: MonitorReports[N]) => unknown;

export class ContainerMonitor implements Monitor {
  /** Plain flags, so that the hot paths pay one field read. */
  readonly wants: Record<Name, boolean> = {
    created: false,
    destroyed: false,
    fired: false,
    delivered: false,
    contextOpened: false,
    contextClosed: false,
  };
  readonly #emitter = new EventEmitter();
  /** Each listener runs inside a guard, so that one that throws doesn't silence the rest. */
  readonly #guards = new WeakMap<object, (report: never) => void>();
  readonly #reportError: (error: unknown) => void;
  readonly #onChange: (name: Name) => void;

  constructor(reportError: (error: unknown) => void, onChange: (name: Name) => void) {
    this.#reportError = reportError;
    this.#onChange = onChange;
  }

  on<N extends Name>(name: N, listener: Listener<N>): this {
    this.#emitter.on(name, this.#guard(name, listener));
    return this.#refresh(name);
  }

  once<N extends Name>(name: N, listener: Listener<N>): this {
    this.#emitter.once(name, this.#guard(name, listener));
    return this.#refresh(name);
  }

  off<N extends Name>(name: N, listener: Listener<N>): this {
    this.#emitter.off(name, this.#guard(name, listener));
    return this.#refresh(name);
  }

  report<N extends Name>(name: N, report: MonitorReports[N]): void {
    this.#emitter.emit(name, report);
    this.#refresh(name);
  }

  #guard<N extends Name>(name: N, listener: Listener<N>): (report: unknown) => void {
    if (!Object.hasOwn(this.wants, name)) {
      throw new TypeError(`A monitor reports ${Object.keys(this.wants).join(', ')}, but not ${describeValue(name)}.`);
    }
    if (!this.#guards.has(requireFunction(listener, 'A monitor'))) {
      this.#guards.set(listener, (report) => {
        try {
          const result = listener(report);
          if (isPromise(result)) result.catch(this.#reportError);
        } catch (error) {
          this.#reportError(error);
        }
      });
    }
    return this.#guards.get(listener) as (report: unknown) => void;
  }

  #refresh(name: Name): this {
    const wanted = this.#emitter.listenerCount(name) > 0;
    if (wanted !== this.wants[name]) {
      this.wants[name] = wanted;
      this.#onChange(name);
    }
    return this;
  }
}
