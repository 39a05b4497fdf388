import { describeBean } from '../beans/describe-bean.js';
import { IllegalProductError } from '../errors/errors.js';
import { renderBlock } from '../errors/problem.js';
import { describeValue, nameOf, Token, type Type } from '../metadata/types.js';
import type { Bean } from '../spi/bean.js';

export function isCallable(type: Type): boolean {
  return type === Function || (type instanceof Token && (type.callable || type.supertypes.some(isCallable)));
}

/** A proxy can stand for an object, and for a function only if it was made callable. */
export function checkProduct(bean: Bean, product: unknown): void {
  const isFunction = typeof product === 'function';
  if (isFunction ? bean.types.some(isCallable) : typeof product === 'object' && product !== null) return;
  const type = nameOf(bean.declaredType);
  const got = isFunction
    ? 'a function'
    : product === null || product === undefined
      ? describeValue(product)
      : `a ${typeof product}`;
  const fix = isFunction
    ? `declare its type as token('${type}', { callable: true }), or make it @Singleton`
    : 'make it @Singleton or @Dependent, which need no proxy, or wrap the value in an object';
  throw new IllegalProductError(
    renderBlock(`${describeBean(bean)} gave ${got}, which its proxy cannot stand for`, { fix }),
  );
}
