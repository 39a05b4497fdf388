import {
  type Annotation,
  type AnnotationType,
  BeforeDestroyed,
  Destroyed,
  Disposes,
  Implements,
  Initialized,
  Inject,
  Observes,
  ObservesAsync,
  Priority,
  Produces,
  type Type,
  Typed,
} from 'sinter';
import { type Annotated, type ElementConfigurator, isAnnotationType } from 'sinter/spi';
import { FileError } from '../files/file-error.js';
import type { XmlElement } from './document.js';
import { isBuiltIn, isKeyword } from './packages.js';
import { readContent } from './read-value.js';
import { allowAttributes, attributeOf, type Reader } from './reader.js';
import { inlineBeansOf, realize, type Value } from './values.js';

/** The annotations that give a method parameters beside a first, fixed one, or a field or method a product. */
export const ROLES: readonly AnnotationType[] = [Produces, Disposes, Observes, ObservesAsync];
const TYPE_LISTS: readonly AnnotationType[] = [Inject, Implements, Typed];
const SCOPE_EVENTS: readonly AnnotationType[] = [Initialized, BeforeDestroyed, Destroyed];

/** Calls an annotation type, whatever it takes. */
export function annotationOf(type: AnnotationType, ...args: readonly unknown[]): Annotation {
  return (type as unknown as (...args: readonly unknown[]) => Annotation)(...args);
}

/** Reads an element that must name an annotation. `others` are further names that would have been right. */
export function readAnnotation(element: XmlElement, reader: Reader, others?: readonly string[]): Annotation {
  const type = reader.packages.require(element, others);
  if (!isAnnotationType(type)) {
    throw new FileError(element.place, `${element.name} is a type, but an annotation is needed here`);
  }
  const args = argumentsFor(type, element, reader);
  try {
    return annotationOf(type, ...args);
  } catch (error) {
    throw new FileError(element.place, (error as Error).message);
  }
}

/** Adds a file's annotations. Each hides the class's own of its type, and a scope hides any scope. */
export function mergeAnnotations(target: ElementConfigurator<Annotated>, annotations: readonly Annotation[]): void {
  const hides = ({ type }: Annotation, own: Annotation): boolean =>
    type === own.type ? type !== Implements : type.kind === 'scope' && own.type.kind === 'scope';
  target.remove((own) => annotations.some((annotation) => hides(annotation, own))).add(...annotations);
}

function argumentsFor(type: AnnotationType, element: XmlElement, reader: Reader): unknown[] {
  const { packages } = reader;
  const { place } = element;
  if (!isBuiltIn(element)) return ownArguments(element, reader);

  const isRole = ROLES.includes(type);
  allowAttributes(element, 'value', ...(isRole ? ['reception'] : []));
  if (element.children.length > 0) throw new FileError(place, `<${element.name}> takes text, not elements`);
  const text = attributeOf(element, 'value') ?? element.text;
  const types = (): Type[] => (text.match(/[^\s,]+/g) ?? []).map((name) => packages.typeNamed(name, place));
  if (isRole) {
    const reception = attributeOf(element, 'reception');
    return [types(), reception === undefined ? {} : { reception }];
  }
  if (TYPE_LISTS.includes(type)) return types();
  if (SCOPE_EVENTS.includes(type)) return [packages.named(text, place)];
  if (type === Priority) return [realize({ kind: 'text', text, place }, 0, 'Priority')];
  return text === '' ? [] : [text];
}

/** The value of a user's annotation: its text, its `value` elements, or an object of its members. */
function ownArguments(element: XmlElement, reader: Reader): unknown[] {
  const { attributes, children, text, place } = element;
  const constant = (value: Value): unknown => {
    if (inlineBeansOf(value).length > 0) throw new FileError(value.place, 'an annotation cannot hold a bean');
    return realize(value, undefined, element.name);
  };
  if (text !== '' || children.some((child) => isKeyword(child, 'value', 'list'))) {
    if (attributes.length > 0) throw new FileError(place, `<${element.name}> takes a value or members, not both`);
    return [constant(readContent(element, reader))];
  }
  const members = [
    ...attributes.map(({ name, value }) => [name, value] as const),
    ...children.map((child) => [child.name, constant(readContent(child, reader))] as const),
  ];
  if (members.length === 0) return [];
  return [members.length === 1 && members[0]![0] === 'value' ? members[0]![1] : Object.fromEntries(members)];
}
