/// <reference lib="esnext.disposable" preserve="true" />
import type { AnnotationLike, Container, FiredReport, TypeRef, ValueOf } from 'sinter';
import { isAnnotation, isType, resolveType, sameAnnotation, typeClosure } from 'sinter/spi';

/** A running container with what a test asks of it. `TestBed.start` makes one. */
export class TestApp implements AsyncDisposable {
  readonly #fired: FiredReport[];

  constructor(
    readonly container: Container,
    fired: FiredReport[],
  ) {
    this.#fired = fired;
  }

  /** As `Container.get`. */
  get<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): ValueOf<K> {
    return this.container.get(type, ...qualifiers);
  }

  /** As `Container.getAsync`. */
  getAsync<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): Promise<ValueOf<K>> {
    return this.container.getAsync(type, ...qualifiers);
  }

  /** The application's events so far, oldest first: all of them, or those with this type and these qualifiers. */
  events(): unknown[];
  events<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): ValueOf<K>[];
  events(type: TypeRef = Object, ...qualifiers: readonly AnnotationLike[]): unknown[] {
    const wantedType = resolveType(type);
    const wanted = qualifiers.map((qualifier) => (isAnnotation(qualifier) ? qualifier : qualifier()));
    return this.#fired
      .filter(({ event, metadata }) => {
        const types = [metadata.type, (event as object).constructor].filter((known) => isType(known));
        return (
          types.flatMap(typeClosure).includes(wantedType) &&
          wanted.every((qualifier) => metadata.qualifiers.some((given) => sameAnnotation(given, qualifier)))
        );
      })
      .map(({ event }) => event);
  }

  /** Forgets the events so far. */
  clearEvents(): void {
    this.#fired.length = 0;
  }

  /** Resolves once no asynchronous delivery is left, those that other deliveries started included. */
  idle(): Promise<void> {
    return this.container.beanManager.idle();
  }

  /** As `Container.close`. */
  close(): Promise<void> {
    return this.container.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
