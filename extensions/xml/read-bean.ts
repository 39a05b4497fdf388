import { type Annotation, Inject, Vetoed } from 'sinter';
import { type AnnotatedTypeConfigurator, isAnnotationType } from 'sinter/spi';
import { FileError } from '../files/file-error.js';
import type { Assignment } from './assignments.js';
import type { XmlElement } from './document.js';
import { isBuiltIn, isKeyword } from './packages.js';
import { mergeAnnotations, readAnnotation } from './read-annotation.js';
import { annotatedField, configureField } from './read-field.js';
import { completed, configureMethod } from './read-method.js';
import { readParameters } from './read-parameters.js';
import { allowAttributes, allowNoChildren, allowNoText, type Reader } from './reader.js';

/** Applies a class element to its type. `attempt` runs each part, so that one fault does not hide the next. */
export function configureBean(
  element: XmlElement,
  type: AnnotatedTypeConfigurator,
  reader: Reader,
  attempt: (work: () => void) => void,
): Assignment[] {
  const { name: className } = type.annotated.class;
  const replaces = element.children.some((child) => isKeyword(child, 'replaces'));
  const annotations: Annotation[] = [];
  const assignments: Assignment[] = [];
  const seen = new Set<string>();

  const readChild = (child: XmlElement): void => {
    if (isKeyword(child, 'modifies', 'replaces')) {
      allowAttributes(child);
      allowNoText(child);
      allowNoChildren(child);
      if (replaces && child.name === 'modifies')
        throw new FileError(child.place, 'keep one of <modifies> and <replaces>');
    } else if (isKeyword(child, 'parameters')) {
      const dependencies = readParameters(child, type.annotated.parameters, className, reader);
      for (const parameter of type.parameters()) parameter.removeAll();
      annotations.push(Inject(...dependencies));
    } else if (isMember(child, type, reader)) {
      if (seen.has(child.name)) throw new FileError(child.place, `${className}.${child.name} is set twice; keep one`);
      seen.add(child.name);
      readMember(child);
    } else {
      const members = [...type.annotated.fields, ...type.annotated.methods].map(({ name }) => String(name));
      annotations.push(completed(readAnnotation(child, reader, members), type.annotated));
    }
  };

  const readMember = (child: XmlElement): void => {
    if (isMethod(type, child.name)) {
      if (child.children.length > 0) return configureMethod(child, type.method(child.name), replaces, reader);
      throw new FileError(child.place, `${className}.${child.name} is a method; give it annotations or <parameters>`);
    }
    if (child.name in Object.prototype) throw new FileError(child.place, `"${child.name}" cannot be set from a file`);
    const assignment = configureField(child, type, replaces, reader);
    if (assignment) assignments.push(assignment);
  };

  // Naming a class in a file asks for a bean, and vetoing it is the usual way to leave it to the file.
  type.remove(Vetoed);
  if (replaces) clear(type);
  attempt(() => allowNoText(element));
  for (const { name, value, place } of element.attributes) {
    attempt(() => readChild({ namespace: '', name, text: value, place, attributes: [], children: [] }));
  }
  for (const child of element.children) attempt(() => readChild(child));
  mergeAnnotations(type, annotations);

  const describesConstructor = element.children.some(
    (child) => isBuiltIn(child) && ['parameters', 'Inject'].includes(child.name),
  );
  if (replaces && type.annotated.parameters.length > 0 && !describesConstructor) {
    // Otherwise the container reports this too, with a fix that does not apply here.
    type.add(Vetoed);
    const fix = "list them in <parameters>, or add <Inject/> to keep the class's own list";
    throw new FileError(
      element.place,
      `<replaces> leaves the constructor parameters of ${className} undescribed; ${fix}`,
    );
  }
  return assignments;
}

function isMethod(type: AnnotatedTypeConfigurator, name: string): boolean {
  return type.annotated.methods.some((method) => method.name === name);
}

/** JavaScript cannot list plain fields, so any lower-case name that means nothing else is taken for one. */
function isMember(child: XmlElement, type: AnnotatedTypeConfigurator, { packages }: Reader): boolean {
  const { name, children } = child;
  if (isBuiltIn(child)) return false;
  const definition = packages.find(child);
  if (annotatedField(type, name) || isMethod(type, name)) return true;
  if (children.some((mark) => isBuiltIn(mark) && mark.name === 'Inject')) return true;
  return !isAnnotationType(definition) && !/^\p{Lu}/u.test(name);
}

function clear(type: AnnotatedTypeConfigurator): void {
  const methods = type.methods();
  const parameters = [type, ...methods].flatMap((owner) => owner.parameters());
  for (const element of [type, ...type.fields(), ...methods, ...parameters]) element.removeAll();
}
