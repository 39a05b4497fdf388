import {
  isAnnotation,
  isAnnotationType,
  toAnnotation,
  type Annotation,
  type AnnotationKind,
  type AnnotationType,
  type Traits,
} from '../metadata/annotation.js';
import { nonbindingOf, type Reinterpreted } from '../metadata/annotation-values.js';
import { describeValue } from '../metadata/types.js';

const NOUNS: Record<AnnotationKind, string> = {
  plain: 'a plain annotation',
  qualifier: 'a qualifier',
  scope: 'a scope',
  stereotype: 'a stereotype',
  interceptorBinding: 'an interceptor binding',
};

function qualifierHint(value: unknown, type: unknown): string {
  if (typeof value === 'string') return ` For a name, write Named(${describeValue(value)}).`;
  return isAnnotationType(type) && type.traits.custom
    ? ` Make it with qualifier('${type.name}'), not annotation().`
    : '';
}

/** What annotation types mean in one container. Extensions can give a plain one a meaning. */
export class Vocabulary {
  readonly #redefined: Map<AnnotationType, Traits>;

  /** A child container starts with the meanings of its parent. */
  constructor(parent?: Vocabulary) {
    this.#redefined = new Map(parent && parent.#redefined);
  }

  /** @internal */
  traitsOf(type: AnnotationType): Traits {
    return this.#redefined.size === 0 ? type.traits : (this.#redefined.get(type) ?? type.traits);
  }

  /** @internal */
  redefine(type: AnnotationType, traits: Partial<Traits>): void {
    this.#redefined.set(type, { ...this.traitsOf(type), ...traits });
  }

  ofKind(kind: AnnotationKind, annotations: readonly Annotation[]): Annotation[] {
    const found = annotations.filter(({ type }) => this.traitsOf(type).kind === kind);
    return this.#redefined.size === 0 ? found : found.map((annotation) => this.#interpret(annotation));
  }

  requireType(kind: AnnotationKind, value: unknown, caller: string): AnnotationType {
    const type = isAnnotation(value) ? value.type : value;
    if (isAnnotationType(type) && this.traitsOf(type).kind === kind) return type;
    const given = isAnnotationType(type) ? `@${type.name}, ${NOUNS[this.traitsOf(type).kind]}` : describeValue(value);
    const hint = kind === 'qualifier' ? qualifierHint(value, type) : '';
    throw new TypeError(`${caller} needs ${NOUNS[kind]}, but got ${given}.${hint}`);
  }

  require(kind: AnnotationKind, value: unknown, caller: string): Annotation {
    this.requireType(kind, value, caller);
    return this.#interpret(toAnnotation(value, caller));
  }

  /** Checks the qualifiers or bindings of a query, and appends them to those that it has so far. */
  select(
    kind: AnnotationKind,
    given: readonly unknown[],
    caller: string,
    base: readonly Annotation[] = [],
  ): Annotation[] {
    const selected = [...base];
    for (const value of given) {
      const annotation = this.require(kind, value, caller);
      if (!annotation.type.traits.repeatable && selected.some(({ type }) => type === annotation.type)) {
        throw new TypeError(`${caller} got @${annotation.type.name} twice, but it is not repeatable.`);
      }
      selected.push(annotation);
    }
    return selected;
  }

  /** Every qualifier and binding passes through here, so comparing them needs no vocabulary. */
  #interpret(annotation: Annotation): Reinterpreted {
    const { type, value } = annotation;
    const { nonbinding } = this.traitsOf(type);
    return nonbinding === nonbindingOf(annotation) ? annotation : { type, value, nonbinding };
  }
}
