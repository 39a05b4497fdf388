import type { BeanManager } from 'sinter';
import type { ObserverMethod } from 'sinter/spi';

interface Member {
  /** Its own observers, as other containers call them. */
  readonly observers: readonly ObserverMethod[];
  /** The containers whose events it hears, each with the way to stop hearing them. */
  readonly hears: Map<BeanManager, () => void>;
  listening: boolean;
}

/**
 * Carries events between the host and its plugins. Observers are attached directly to every other container, and no
 * event is fired a second time, so nothing can echo.
 */
export class EventBridge {
  readonly #members = new Map<BeanManager, Member>();

  /** From now on the container's events reach those that listen. */
  join(container: BeanManager): void {
    const observers = container.observers.map((observer) => visiting(observer, container, () => member.listening));
    const member: Member = { observers, hears: new Map(), listening: false };
    this.#members.set(container, member);
    this.#connect();
  }

  /** From now on the container, which has joined, hears the others. */
  listen(container: BeanManager): void {
    const member = this.#members.get(container);
    if (member) member.listening = true;
    this.#connect();
  }

  stopListening(container: BeanManager): void {
    const member = this.#members.get(container);
    if (!member) return;
    member.listening = false;
    for (const detach of member.hears.values()) detach();
    member.hears.clear();
  }

  leave(container: BeanManager): void {
    this.stopListening(container);
    this.#members.delete(container);
    for (const { hears } of this.#members.values()) hears.delete(container);
  }

  #connect(): void {
    for (const [listener, { observers, hears, listening }] of this.#members) {
      for (const speaker of this.#members.keys()) {
        if (listening && speaker !== listener && !hears.has(speaker))
          hears.set(speaker, speaker.attachObservers(observers));
      }
    }
  }
}

/** The observer as another container calls it. */
function visiting(observer: ObserverMethod, home: BeanManager, isListening: () => boolean): ObserverMethod {
  if (!observer.async) return observer;
  const notify: ObserverMethod['notify'] = (event, metadata) => {
    // A delivery that began before the plugin was unloaded still lists its observers.
    if (!isListening()) return undefined;

    // As background work of its own container, it gets a request there, and unloading waits for it.
    return home.runInBackground(() => observer.notify(event, metadata));
  };
  return new Proxy(observer, { get: (target, key): unknown => (key === 'notify' ? notify : Reflect.get(target, key)) });
}
