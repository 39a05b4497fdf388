import { describeBean, type BeanDefinition } from '../../beans/bean-definition.js';
import { abridge } from '../../diagnostics/resolution-report.js';
import { AsyncBeanError, IllegalProductError, IllegalStateError } from '../../errors/errors.js';
import { renderBlock } from '../../errors/problem.js';
import { describeValue, nameOf, Token, type Type } from '../../metadata/types.js';
import { createdBy } from '../../resolution/graph.js';
import type { Managed } from './managed.js';

function describePath(askedBy: Managed | undefined, rest: readonly BeanDefinition[]): string {
  const path = [...rest];
  for (let link = askedBy; link; link = link.askedBy) path.unshift(link.binding.bean);
  return abridge(path.map(String)).join(' -> ');
}

/** The bean, and the dependents below it down to the one that is asynchronous itself. */
function asyncTrail(bean: BeanDefinition): BeanDefinition[] {
  const cause = createdBy(bean).find((created) => created.dependent && created.async);
  return cause ? [bean, ...asyncTrail(cause)] : [bean];
}

export function asyncBeanError(bean: BeanDefinition, askedBy: Managed | undefined): AsyncBeanError {
  const type = nameOf(bean.declaredType);
  const fix = !bean.async
    ? `a function that makes it returned a promise: declare that function async, or use await getAsync(${type})`
    : bean.proxied
      ? `await container.getAsync(${type}) ${bean.global ? 'before calling its proxy' : `earlier in the same @${bean.scope.name} context`}`
      : 'use await getAsync() in place of get(), or createAsync() on a factory';
  const headline = `${describeBean(bean)} is created asynchronously, but was needed at once`;
  return new AsyncBeanError(renderBlock(headline, { path: describePath(askedBy, asyncTrail(bean)), fix }));
}

export function unfinishedError(bean: BeanDefinition, askedBy: Managed | undefined): IllegalStateError {
  return new IllegalStateError(
    renderBlock(`${describeBean(bean)} was used while it is still being created`, {
      path: describePath(askedBy, [bean]),
      fix: 'move the call out of the constructor, initializer or post-construct method that makes it',
    }),
  );
}

export function isCallable(type: Type): boolean {
  return type === Function || (type instanceof Token && (type.callable || type.supertypes.some(isCallable)));
}

/** A proxy can stand for an object, and for a function only if it was made callable. */
export function checkProduct(bean: BeanDefinition, product: unknown): void {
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
