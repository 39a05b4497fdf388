import type { LinkedBean } from '../../beans/linked-bean.js';
import { renderBlock } from '../../errors/block.js';
import { isClass, lineageOf } from '../../metadata/types.js';
import { isConstructor } from './mimic.js';

const checked = new WeakSet<LinkedBean>();

function sourceOf(value: object): string {
  return Function.prototype.toString.call(value);
}

/**
 * A function that a class writes into a field looks like a method, but its interceptors miss it. Only an instance shows
 * such fields, so the first of each bean is checked. A function that was injected or passed in is data.
 */
export function warnOfFunctionFields(linked: LinkedBean, instance: object): void {
  if (checked.has(linked)) return;
  checked.add(linked);
  const type: unknown = instance.constructor;
  const sources = isClass(type) ? lineageOf(type).map(sourceOf) : [];
  const isWrittenHere = (value: unknown): boolean =>
    typeof value === 'function' && !isConstructor(value) && sources.some((source) => source.includes(sourceOf(value)));
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(instance))) {
    if (!isWrittenHere(value) || sourceOf(value as object).endsWith('[native code] }')) continue;
    const headline = `${linked.bean.toString()}.${name} is a function in a field, so the interceptors of its class miss it`;
    const fix = 'write it as a method, or make the field #private if it needs no interceptors';
    console.warn(renderBlock(`Sinter warning: ${headline}`, { fix }));
  }
}
