import type { BeanDefinition } from '../beans/bean-definition.js';
import { ONLY_DEFAULT } from '../beans/qualifiers.js';
import type { Annotation, AnnotationType } from '../metadata/annotation.js';
import { includesAll, nonbindingOf } from '../metadata/annotation-values.js';
import { append, NONE } from '../metadata/lists.js';
import { isObject, type Type } from '../metadata/types.js';

/** Beyond this many beans of one type, such as the strings of a configuration, a scan per lookup would be quadratic. */
const SCAN_LIMIT = 16;

/** Equal qualifiers have equal keys. Unequal ones may share a key too. */
function keyOf(qualifier: Annotation): unknown {
  const { value } = qualifier;
  if (!isObject(value)) return value ?? '';
  if (typeof value === 'function') return value;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== Object.prototype && prototype !== null) return Array.isArray(value) ? '' : value;
  return Object.entries(value)
    .filter(([name, member]) => typeof member === 'string' && !nonbindingOf(qualifier).includes(name))
    .map(([name, member]) => `${name}=${member as string}`)
    .sort()
    .join();
}

function matches(bean: BeanDefinition, qualifiers: readonly Annotation[]): boolean {
  if (!bean.enabled) return false;
  return (qualifiers === ONLY_DEFAULT && bean.unqualified) || includesAll(bean.qualifiers, qualifiers);
}

/** The beans of one crowded type, by qualifier. */
class QualifierIndex {
  readonly #byType = new Map<AnnotationType, Map<unknown, BeanDefinition[]>>();
  #indexed = 0;

  narrow(beans: readonly BeanDefinition[], qualifiers: readonly Annotation[]): readonly BeanDefinition[] {
    for (; this.#indexed < beans.length; this.#indexed++) this.#add(beans[this.#indexed]!);
    return qualifiers
      .map((qualifier) => this.#byType.get(qualifier.type)?.get(keyOf(qualifier)) ?? [])
      .reduce<readonly BeanDefinition[]>((fewest, bucket) => (bucket.length < fewest.length ? bucket : fewest), beans);
  }

  #add(bean: BeanDefinition): void {
    for (const qualifier of bean.qualifiers) {
      let byKey = this.#byType.get(qualifier.type);
      if (!byKey) this.#byType.set(qualifier.type, (byKey = new Map()));
      append(byKey, keyOf(qualifier), bean);
    }
  }
}

/** Finds the enabled beans that match a type and qualifiers, in the order added. */
export class TypeIndex {
  /** A list of one bean is never changed, so every injection point of that bean can share it. */
  readonly #byType = new Map<Type, BeanDefinition[]>();
  readonly #everything: BeanDefinition[] = [];
  readonly #crowded = new Map<Type, QualifierIndex>();

  add(bean: BeanDefinition): void {
    const { types } = bean;
    for (let index = 0; index < types.length; index++) {
      const type = types[index]!;
      if (type === Object) continue;
      const known = this.#byType.get(type);
      if (!known) this.#byType.set(type, [bean]);
      else if (known.length === 1) this.#byType.set(type, [known[0]!, bean]);
      else known.push(bean);
    }
    // Iterating over every bean should not bring up the container's own.
    if (bean.kind !== 'built-in') this.#everything.push(bean);
  }

  /** The answer to the commonest query: the only bean of a type, if it has no qualifier. */
  sole(type: Type): BeanDefinition | undefined {
    const beans = this.#byType.get(type);
    const bean = beans?.length === 1 ? beans[0]! : undefined;
    return bean?.enabled && bean.unqualified ? bean : undefined;
  }

  match(type: Type, qualifiers: readonly Annotation[]): readonly BeanDefinition[] {
    const beans = this.#byType.get(type);
    if (beans?.length === 1 && matches(beans[0]!, qualifiers)) return beans;
    return this.#search(type, type === Object ? this.#everything : (beans ?? NONE), qualifiers);
  }

  #search(type: Type, beans: readonly BeanDefinition[], qualifiers: readonly Annotation[]): BeanDefinition[] {
    if (beans.length > SCAN_LIMIT) {
      if (!this.#crowded.has(type)) this.#crowded.set(type, new QualifierIndex());
      beans = this.#crowded.get(type)!.narrow(beans, qualifiers);
    }
    return beans.filter((bean) => matches(bean, qualifiers));
  }
}
