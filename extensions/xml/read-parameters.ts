import { dep, type Injectable } from 'sinter';
import type { AnnotatedParameter } from 'sinter/spi';
import { asDeclared } from './dependencies.js';
import type { XmlElement } from './document.js';
import { isKeyword, requireType } from './packages.js';
import { readAnnotation } from './read-annotation.js';
import { readValue } from './read-value.js';
import { allowAttributes, allowNoText, type Reader } from './reader.js';

/** Reads `<parameters>`. Each child is a value, or a type to inject with its qualifiers inside it. */
export function readParameters(
  parameters: XmlElement,
  declared: readonly AnnotatedParameter[],
  owner: string,
  reader: Reader,
): Injectable[] {
  allowAttributes(parameters);
  allowNoText(parameters);
  return parameters.children.map((element, index) => {
    if (isKeyword(element, 'value', 'list')) {
      const target = `parameter ${index + 1} of ${owner}`;
      return reader.addValueBean(asDeclared(readValue(element, reader), declared[index], target), target);
    }
    const type = requireType(reader.packages.require(element), element.place);
    allowAttributes(element);
    allowNoText(element);
    return dep(type, ...element.children.map((child) => readAnnotation(child, reader)));
  });
}
