import { completeQualifiers, isDistinguishing, isUnnamed } from '../../beans/qualifiers.js';
import type { Annotation, AnnotationType } from '../../metadata/annotation.js';
import { Any, Default, Named, requirePriority } from '../../metadata/built-in-annotations.js';
import { typeClosure } from '../../metadata/type-closure.js';
import { requireType, type Type } from '../../metadata/types.js';
import type { BeanAttributes } from '../../spi/bean.js';
import type { BeanAttributesConfigurator } from '../../spi/configurators.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { withAnnotation } from './element-configurator.js';

/** Gives the attributes that change. It sees and returns qualifiers as declared, without the implicit ones. */
type Edit = (attributes: BeanAttributes) => Partial<BeanAttributes>;

export function requireQualifier(call: ObserverCall, value: unknown, caller: string): Annotation {
  const qualifier = call.boot.registry.vocabulary.require('qualifier', value, caller);
  if (isUnnamed(qualifier)) throw new TypeError(`${caller} needs Named('aName'), with a value.`);
  return qualifier;
}

/** Checks each change at once, so that the stack trace leads to the extension, and applies them all at the end. */
export class AttributesDraft implements BeanAttributesConfigurator {
  readonly #edits: Edit[] = [];

  constructor(protected readonly call: ObserverCall) {}

  addType(type: unknown): this {
    return this.#addTypes([requireType(type, 'addType()')]);
  }

  addTypeClosure(type: unknown): this {
    return this.#addTypes(typeClosure(requireType(type, 'addTypeClosure()')));
  }

  types(...given: readonly unknown[]): this {
    const types = given.map((type) => requireType(type, 'types()'));
    return this.#edit(() => ({ types }));
  }

  addQualifier(given: unknown): this {
    const qualifier = requireQualifier(this.call, given, 'addQualifier()');
    return this.#edit(({ qualifiers }) => ({ qualifiers: withAnnotation(qualifiers, qualifier) }));
  }

  qualifiers(...given: readonly unknown[]): this {
    const qualifiers = given.map((qualifier) => requireQualifier(this.call, qualifier, 'qualifiers()'));
    return this.#edit(() => ({ qualifiers }));
  }

  addStereotype(given: unknown): this {
    const stereotype = this.#requireType('stereotype', given, 'addStereotype()');
    return this.#edit(({ stereotypes }) => ({ stereotypes: [...new Set([...stereotypes, stereotype])] }));
  }

  stereotypes(...given: readonly unknown[]): this {
    const stereotypes = given.map((stereotype) => this.#requireType('stereotype', stereotype, 'stereotypes()'));
    return this.#edit(() => ({ stereotypes }));
  }

  scope(given: unknown): this {
    const scope = this.#requireType('scope', given, 'scope()');
    return this.#edit(() => ({ scope }));
  }

  name(name: string | undefined): this {
    const named = name === undefined ? [] : [Named(name)];
    return this.#edit(({ qualifiers, name: former }) => ({
      name,
      qualifiers: [...qualifiers.filter(({ type, value }) => type !== Named || value !== former), ...named],
    }));
  }

  alternative(alternative = true): this {
    return this.#edit(() => ({ alternative }));
  }

  priority(priority: number): this {
    requirePriority(priority, 'priority');
    return this.#edit(() => ({ priority }));
  }

  /** Replaces every attribute, with the same checks. */
  replaceWith({ types, qualifiers, scope, name, stereotypes, alternative, priority }: BeanAttributes): this {
    this.types(...types)
      .scope(scope)
      .stereotypes(...stereotypes)
      .alternative(alternative);
    if (priority !== undefined) requirePriority(priority, 'priority');
    return this.qualifiers(...qualifiers).#edit(() => ({ name, priority }));
  }

  /** `keepsDefault` says that the starting attributes have `Default` because someone wrote it. */
  applyTo(start: BeanAttributes, keepsDefault: boolean): BeanAttributes {
    const isImplicit = ({ type }: Annotation): boolean =>
      type === Any || (type === Default && !keepsDefault && !start.qualifiers.some(isDistinguishing));
    const declared: BeanAttributes = {
      ...start,
      qualifiers: start.qualifiers.filter((qualifier) => !isImplicit(qualifier)),
    };
    const edited = this.#edits.reduce((attributes, edit) => ({ ...attributes, ...edit(attributes) }), declared);
    return {
      ...edited,
      types: [...new Set([...edited.types.filter((type) => type !== Object), Object])],
      qualifiers: completeQualifiers(edited.qualifiers),
      name: edited.name ?? (edited.qualifiers.find(({ type }) => type === Named)?.value as string | undefined),
    };
  }

  #addTypes(added: readonly Type[]): this {
    return this.#edit(({ types }) => ({ types: [...types, ...added] }));
  }

  #requireType(kind: 'scope' | 'stereotype', given: unknown, caller: string): AnnotationType {
    return this.call.boot.registry.vocabulary.requireType(kind, given, caller);
  }

  #edit(edit: Edit): this {
    this.call.assertOpen();
    this.#edits.push(edit);
    return this;
  }
}
