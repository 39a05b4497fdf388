import type { LinkedBean } from '../../beans/linked-bean.js';
import { isCallable } from '../../diagnostics/check-product.js';
import { isClass } from '../../metadata/types.js';
import { createForwarder, type Target } from './forwarder.js';

export function createClientProxy({ bean }: LinkedBean, current: () => unknown): object {
  const callable = bean.types.some(isCallable);
  const declaredClass = [bean.declaredType, ...bean.types].find((type) => isClass(type) && type !== Object);
  return createForwarder({
    prototype: (isClass(declaredClass) ? declaredClass : callable ? Function : Object).prototype as object,
    callable,
    label: `[${bean.toString()}, a proxy of @${bean.scope.name}]`,
    current: current as () => Target,
  });
}
