import { type Annotation, Inject, type MemberRole, Produces } from 'sinter';
import type { Annotated, MethodConfigurator } from 'sinter/spi';
import type { XmlElement } from './document.js';
import { isKeyword } from './packages.js';
import { annotationOf, mergeAnnotations, readAnnotation, ROLES } from './read-annotation.js';
import { readParameters } from './read-parameters.js';
import { allowAttributes, allowNoText, type Reader } from './reader.js';

/** A bare `<Inject/>` or `<Produces/>` stands for the one that the class has there, types and all. */
export function completed(annotation: Annotation, declared: Annotated | undefined): Annotation {
  const { type, value } = annotation;
  const types = type === Inject ? (value as unknown[]) : ROLES.includes(type) ? (value as MemberRole).types : undefined;
  return types?.length === 0 ? (declared?.get(type) ?? annotation) : annotation;
}

/** Applies a method's element: its annotations and its `<parameters>`. */
export function configureMethod(
  element: XmlElement,
  method: MethodConfigurator,
  replaces: boolean,
  reader: Reader,
): void {
  allowAttributes(element);
  allowNoText(element);
  const parameters = element.children.find((child) => isKeyword(child, 'parameters'));
  const annotations = element.children
    .filter((child) => child !== parameters)
    .map((child) => completed(readAnnotation(child, reader), method.annotated));
  mergeAnnotations(method, annotations);
  if (!parameters) return;

  // Parameters belong to the method's role. A method without one becomes an initializer.
  const role = [...annotations, ...(replaces ? [] : method.annotated.annotations)].find(({ type }) =>
    ROLES.includes(type),
  );
  const first = role && role.type !== Produces ? 1 : 0;
  const inject = readParameters(parameters, method.annotated.parameters.slice(first), `${element.name}()`, reader);
  for (const parameter of method.parameters().slice(first)) parameter.removeAll();
  if (!role) return mergeAnnotations(method, [Inject(...inject)]);
  const { types, ...options } = role.value as MemberRole;
  mergeAnnotations(method, [annotationOf(role.type, types, { ...options, inject })]);
}
