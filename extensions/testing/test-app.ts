/// <reference lib="esnext.disposable" preserve="true" />
import type { AnnotationLike, Container, TypeRef, ValueOf } from 'sinter';
import type { EventLog } from './event-log.js';

/** A running container with what a test asks of it. `TestBed.start` makes one. */
export interface TestApp extends AsyncDisposable {
  /** The container itself. */
  readonly container: Container;
  /** As `Container.get`. */
  get<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): ValueOf<K>;
  /** As `Container.getAsync`. */
  getAsync<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): Promise<ValueOf<K>>;
  /** The application's events so far, oldest first. `Startup`, `Shutdown` and scope events are left out. */
  events(): unknown[];
  /** Those with this type and at least these qualifiers. */
  events<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): ValueOf<K>[];
  /** Forgets the events so far. */
  clearEvents(): void;
  /** Resolves once no asynchronous delivery is left, those that other deliveries started included. */
  idle(): Promise<void>;
  /** Closes the container, with the defaults of `Container.close`. */
  close(): Promise<void>;
}

export function testApp(container: Container, log: EventLog): TestApp {
  return {
    container,
    get: (type, ...qualifiers) => container.get(type, ...qualifiers),
    getAsync: (type, ...qualifiers) => container.getAsync(type, ...qualifiers),
    events: (type: TypeRef = Object, ...qualifiers: readonly AnnotationLike[]) => log.matching(type, qualifiers),
    clearEvents: () => log.clear(),
    idle: () => container.beanManager.idle(),
    close: () => container.close(),
    [Symbol.asyncDispose]: () => container.close(),
  };
}
