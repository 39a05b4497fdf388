import { type Annotation, Inject, Produces } from 'sinter';
import { type AnnotatedField, type AnnotatedTypeConfigurator, isAnnotationType } from 'sinter/spi';
import { FileError } from '../files/file-error.js';
import type { Assignment } from './assignments.js';
import { asDeclared, retyped } from './dependencies.js';
import type { XmlElement } from './document.js';
import { isKeyword } from './packages.js';
import { mergeAnnotations, readAnnotation } from './read-annotation.js';
import { completed } from './read-method.js';
import { readContent } from './read-value.js';
import { allowAttributes, allowNoChildren, type Reader } from './reader.js';
import { inlineBeansOf } from './values.js';

/** The field of this name that the class annotates. XML names cannot hold `#`, so `name` also finds `#name`. */
export function annotatedField(type: AnnotatedTypeConfigurator, name: string): AnnotatedField | undefined {
  const { fields } = type.annotated;
  return fields.find((field) => field.name === name) ?? fields.find((field) => field.name === `#${name}`);
}

/** Applies a field's element. What cannot be done without the instance is returned. */
export function configureField(
  element: XmlElement,
  type: AnnotatedTypeConfigurator,
  replaces: boolean,
  reader: Reader,
): Assignment | undefined {
  const { name, place, children } = element;
  allowAttributes(element);
  const declared = annotatedField(type, name);
  const target = `${type.annotated.class.name}.${name}`;
  const isAnnotation = (child: XmlElement): boolean =>
    isKeyword(child, 'Exact') || isAnnotationType(reader.packages.find(child));
  const annotations = readFieldAnnotations(children.filter(isAnnotation), declared, reader);
  const content = children.filter((child) => !isAnnotation(child));
  const has = (role: Annotation['type']): boolean => annotations.some((annotation) => annotation.type === role);
  const hasValue = content.length > 0 || element.text !== '' || children.length === 0;

  const value = hasValue ? asDeclared(readContent(element, reader, content), declared, target) : undefined;
  if (value && has(Inject)) throw new FileError(place, `${target} is both injected and given a value; keep one`);
  if (!declared && annotations.some(({ type, value }) => type === Inject && (value as unknown[]).length === 0)) {
    throw new FileError(place, `the class does not say what to inject into ${target}; add <Exact>package.Type</Exact>`);
  }
  const keepsRole = !replaces && (declared?.has(Produces) || (declared?.has(Inject) && !value));
  if (!keepsRole && !has(Inject) && !has(Produces) && annotations.some(({ type }) => type.kind === 'qualifier')) {
    throw new FileError(place, `${target} has a qualifier, but is neither injected nor produced; add <Inject/>`);
  }

  if (declared || annotations.length > 0) {
    const field = type.field(declared?.name ?? name);
    if (value && declared?.has(Inject)) field.remove((own) => own.type === Inject || own.type.kind === 'qualifier');
    mergeAnnotations(field, annotations);
    if (value && declared && declared.name !== name) {
      // Only the container can write a #private field.
      field.add(Inject(reader.addValueBean(value, target)));
      return undefined;
    }
  }
  const isCertain = declared !== undefined || has(Inject);
  const inlineBeans = value ? inlineBeansOf(value) : [];
  const assignment = { name, target, place, value, isCertain };
  if (!value || inlineBeans.length === 0) return isCertain && !value ? undefined : assignment;
  const inbox = Symbol(name);
  type.field(inbox).add(Inject(reader.addInstancesBean(inlineBeans)));
  return { ...assignment, inbox };
}

function readFieldAnnotations(
  elements: readonly XmlElement[],
  declared: AnnotatedField | undefined,
  reader: Reader,
): Annotation[] {
  const exact = elements.find((element) => isKeyword(element, 'Exact'));
  const annotations = elements
    .filter((element) => element !== exact)
    .map((element) => completed(readAnnotation(element, reader), declared));
  if (!exact) return annotations;
  allowAttributes(exact);
  allowNoChildren(exact);
  const dependency = retyped(declared, reader.packages.typeNamed(exact.text, exact.place));
  return [Inject(dependency), ...annotations.filter(({ type }) => type !== Inject)];
}
