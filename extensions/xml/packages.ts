import * as sinter from 'sinter';
import type { AnnotationType, Type } from 'sinter';
import { isAnnotationType, isType } from 'sinter/spi';
import { FileError, type Place } from '../files/file-error.js';
import { suggestNearest } from '../files/nearest.js';
import type { XmlElement } from './document.js';

/** What a name in a file can stand for. */
export type Definition = Type | AnnotationType;

type Package = ReadonlyMap<string, Definition>;

const BUILT_IN_NAMESPACE = 'urn:sinter';
const KEYWORDS = ['modifies', 'replaces', 'parameters', 'value', 'list', 'entry', 'key', 'Exact'] as const;

const BUILT_INS = toPackage({
  ...Object.fromEntries(Object.entries(sinter).filter(([, value]) => isAnnotationType(value))),
  String,
  Number,
  Boolean,
  Object,
  BeanManager: sinter.BeanManager,
  Container: sinter.Container,
  EventMetadata: sinter.EventMetadata,
  InjectionPoint: sinter.InjectionPoint,
  ScopeEvent: sinter.ScopeEvent,
  Shutdown: sinter.Shutdown,
  Startup: sinter.Startup,
});

/** Whether an element is in the namespace `urn:sinter`. */
export function isBuiltIn(element: XmlElement): boolean {
  return element.namespace === BUILT_IN_NAMESPACE;
}

/** Whether an element is one of the built-ins that are syntax, and not annotations or types. */
export function isKeyword(element: XmlElement, ...keywords: readonly (typeof KEYWORDS)[number][]): boolean {
  return isBuiltIn(element) && keywords.some((keyword) => keyword === element.name);
}

/** Everything that files can reach. It holds copies of own members, so no name leads into a prototype. */
export class Packages {
  readonly #packages: ReadonlyMap<string, Package>;

  constructor(packages: Readonly<Record<string, object>>) {
    this.#packages = new Map(Object.entries(packages).map(([name, members]) => [name, toPackage(members)]));
  }

  /** What an element names, in the first package of its namespace that has it. */
  find(element: XmlElement): Definition | undefined {
    return this.#searchedBy(element)
      .find((members) => members.has(element.name))
      ?.get(element.name);
  }

  /** As `find`, but there must be something. `others` are further names that would have been right. */
  require(element: XmlElement, others: readonly string[] = []): Definition {
    const { name, namespace, place } = element;
    const found = this.find(element);
    if (found) return found;
    if (isKeyword(element, ...KEYWORDS)) throw new FileError(place, `<${name}> cannot stand here`);
    if (namespace === '')
      throw new FileError(place, `<${name}> has no namespace; give it the prefix of a urn:sinter:PACKAGE`);
    const known = this.#searchedBy(element).flatMap((members) => [...members.keys()]);
    const suggestion = BUILT_INS.has(name)
      ? `; the built-in one is in ${BUILT_IN_NAMESPACE}`
      : suggestNearest(name, [...known, ...(isBuiltIn(element) ? KEYWORDS : others)]);
    throw new FileError(place, `${namespace} has no class, token or annotation "${name}"${suggestion}`);
  }

  /** What a text such as `reports.Report` or `String` names. */
  named(fullName: string, place: Place): Definition {
    const dot = fullName.lastIndexOf('.');
    const members = dot < 0 ? BUILT_INS : this.#package(fullName.slice(0, dot), place);
    const found = members.get(fullName.slice(dot + 1));
    if (found) return found;
    const known = [...this.#packages].flatMap(([prefix, all]) => [...all.keys()].map((name) => `${prefix}.${name}`));
    const completed = known.find((name) => name.endsWith(`.${fullName}`));
    const suggestion = completed
      ? `; write it with its package: "${completed}"`
      : suggestNearest(fullName, [...known, ...BUILT_INS.keys()]);
    throw new FileError(place, `no class, token or annotation is called "${fullName}"${suggestion}`);
  }

  /** As `named`, for a class or a token. */
  typeNamed(fullName: string, place: Place): Type {
    return requireType(this.named(fullName, place), place);
  }

  #searchedBy(element: XmlElement): Package[] {
    const { namespace, place } = element;
    if (namespace === '') return [];
    if (isBuiltIn(element)) return [BUILT_INS];
    if (!namespace.startsWith(`${BUILT_IN_NAMESPACE}:`)) {
      throw new FileError(place, `the namespace "${namespace}" is neither urn:sinter nor urn:sinter:PACKAGE`);
    }
    return namespace
      .split(':')
      .slice(2)
      .map((name) => this.#package(name, place));
  }

  #package(name: string, place: Place): Package {
    const members = this.#packages.get(name);
    if (members) return members;
    const fix = suggestNearest(name, this.#packages.keys()) || '; add it to xmlBeans({ packages })';
    throw new FileError(place, `there is no package "${name}"${fix}`);
  }
}

/** Refuses an annotation where a class or a token is needed. */
export function requireType(definition: Definition, place: Place): Type {
  if (!isAnnotationType(definition)) return definition;
  throw new FileError(place, `${definition.name} is an annotation, but a class or a token is needed here`);
}

function toPackage(members: object): Package {
  const isDefinition = (entry: [string, unknown]): entry is [string, Definition] =>
    isType(entry[1]) || isAnnotationType(entry[1]);
  return new Map(Object.entries(members).filter(isDefinition));
}
