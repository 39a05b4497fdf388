import type { Annotation, Type } from 'sinter';
import { type Bean, type Deployment, describeAnnotation, type ObserverMethod, sameAnnotation } from 'sinter/spi';

/** Gives each thing a name of its own: the second `Mailer` is `Mailer (2)`. */
class Register<T> {
  readonly #names = new Map<T, string>();
  readonly #taken = new Set<string>();
  readonly #describe: (item: T) => string;

  constructor(items: readonly T[], describe: (item: T) => string) {
    this.#describe = describe;
    for (const item of items) this.nameOf(item);
  }

  nameOf(item: T): string {
    let name = this.#names.get(item);
    if (name !== undefined) return name;
    const plain = this.#describe(item);
    name = plain;
    for (let number = 2; this.#taken.has(name); number++) name = `${plain} (${number})`;
    this.#names.set(item, name);
    this.#taken.add(name);
    return name;
  }
}

export function typeName(type: Type): string {
  return typeof type.name === 'string' && type.name !== '' ? type.name : '(anonymous class)';
}

/** The names by which the page and its links know the parts of one deployment. */
export class Names {
  readonly bean: (bean: Bean) => string;
  readonly observer: (observer: ObserverMethod) => string;
  readonly type: (type: Type) => string;
  readonly #qualifiers = new Register<Annotation>([], describeAnnotation);
  readonly #qualifiersByText = new Map<string, Annotation[]>();

  constructor(deployment: Deployment) {
    const beans = new Register(deployment.beans, String);
    const observers = new Register(deployment.observers, String);
    const types = new Register(deployment.types, typeName);
    this.bean = (bean) => beans.nameOf(bean);
    this.observer = (observer) => observers.nameOf(observer);
    this.type = (type) => types.nameOf(type);
  }

  /** Equal qualifiers share a name; unequal ones that print alike don't. */
  readonly qualifier = (qualifier: Annotation): string => {
    const text = describeAnnotation(qualifier);
    const alike = this.#qualifiersByText.get(text) ?? [];
    const known = alike.find((other) => sameAnnotation(other, qualifier));
    if (known === undefined) this.#qualifiersByText.set(text, [...alike, qualifier]);
    return this.#qualifiers.nameOf(known ?? qualifier);
  };
}
