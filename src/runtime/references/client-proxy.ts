import type { LinkedBean } from '../../beans/linked-bean.js';
import { isCallable } from '../../diagnostics/check-product.js';
import { isClass } from '../../metadata/types.js';
import { EmitterGuard, mayEmit, type Instances } from './emitter-guard.js';
import { createForwarder } from './forwarder.js';

export function createClientProxy(linked: LinkedBean, instances: Instances): object {
  const { bean } = linked;
  const callable = bean.types.some(isCallable);
  const declaredClass = [bean.declaredType, ...bean.types].find((type) => isClass(type) && type !== Object);
  const prototype = (isClass(declaredClass) ? declaredClass : callable ? Function : Object).prototype as object;
  const guard = !linked.global && mayEmit(prototype) ? new EmitterGuard(linked, instances) : undefined;
  return createForwarder({
    prototype,
    callable,
    label: `[${bean.toString()}, a proxy of @${bean.scope.name}]`,
    ...instances,
    current: guard ? (): object => guard.current() : instances.current,
    guard,
  });
}
