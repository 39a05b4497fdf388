import { Any, Default, Named, type Annotation, type AnnotationFactory, type AnnotationType } from 'sinter';
import type { BeanManager, ObserverMethod } from 'sinter/spi';
import type { Message } from './message.js';
import { decode, encode } from './payload.js';

const PLAIN: readonly Annotation[] = [Any(), Default()];

/** A value such as a class is left out: it has done its part in selecting the observers. */
export function storeQualifiers(qualifiers: readonly Annotation[]): Message['qualifiers'] {
  const given = qualifiers.filter(({ type }) => type !== Any);
  if (given.length === 1 && given[0]!.type === Default) return undefined;
  return given.flatMap(({ type, value }) => {
    try {
      return [[type.name, encode(value)] as const];
    } catch {
      return [];
    }
  });
}

/** Rebuilds the qualifiers for `EventMetadata`, as far as the application mentions their types. */
export class QualifierReader {
  #types: ReadonlyMap<string, AnnotationType> | undefined;

  constructor(private readonly manager: BeanManager) {}

  read({ qualifiers }: Message, observer: ObserverMethod): readonly Annotation[] {
    if (!qualifiers) return PLAIN;
    const stored = qualifiers.flatMap(([name, text]) => {
      const type = observer.qualifiers.find(({ type }) => type.name === name)?.type ?? this.#typeNamed(name);
      return type ? [(type as AnnotationFactory<unknown>)(decode(text))] : [];
    });
    const implied = observer.qualifiers.filter(({ type }) => type !== Any && !stored.some((one) => one.type === type));
    return [Any(), ...stored, ...implied];
  }

  #typeNamed(name: string): AnnotationType | undefined {
    if (!this.#types) {
      const users = [...this.manager.beans, ...this.manager.observers];
      const mentioned = [...users, ...users.flatMap(({ injectionPoints }) => injectionPoints)]
        .flatMap(({ qualifiers }) => qualifiers)
        .map(({ type }) => type);
      this.#types = new Map([...mentioned, Default, Named].map((type) => [type.name, type]));
    }
    return this.#types.get(name);
  }
}
