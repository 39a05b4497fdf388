import type { Token } from 'sinter';
import { FileError } from '../files/file-error.js';
import { suggestNearest } from '../files/nearest.js';
import type { XmlElement } from './document.js';
import type { Packages } from './packages.js';
import type { Value } from './values.js';

/** What the readers of a file's parts need from the reader of its beans. */
export interface Reader {
  readonly packages: Packages;
  /** Adds a bean that only the returned token reaches. */
  addInlineBean(element: XmlElement): Token;
  /** Adds a bean that supplies a value, for places that only injection can reach. */
  addValueBean(value: Value, target: string): Token;
  /** Adds a bean that supplies the `InlineInstances` of some inline beans. */
  addInstancesBean(inlineBeans: readonly Token[]): Token;
}

/** Refuses attributes that would otherwise be ignored. */
export function allowAttributes(element: XmlElement, ...allowed: readonly string[]): void {
  const stray = element.attributes.find(({ name }) => !allowed.includes(name));
  if (!stray) return;
  throw new FileError(
    stray.place,
    `<${element.name}> takes no attribute "${stray.name}"${suggestNearest(stray.name, allowed)}`,
  );
}

/** Refuses text that would otherwise be ignored. */
export function allowNoText(element: XmlElement): void {
  if (element.text !== '') throw new FileError(element.place, `<${element.name}> holds stray text; remove it`);
}

/** Refuses child elements that would otherwise be ignored. */
export function allowNoChildren({ name, children: [stray] }: XmlElement): void {
  if (stray) throw new FileError(stray.place, `<${name}> takes no elements; move <${stray.name}> out of it`);
}

/** The value of an attribute, if the element has it. */
export function attributeOf(element: XmlElement, name: string): string | undefined {
  return element.attributes.find((attribute) => attribute.name === name)?.value;
}
