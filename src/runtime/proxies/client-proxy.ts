import { isClass } from '../../metadata/types.js';
import type { Binding } from '../creation/binding.js';
import { isCallable } from '../creation/creation-errors.js';
import { NOW, type Managed } from '../creation/managed.js';
import { createForwarder, type Target } from './forwarder.js';

/** The instance that a proxy stands for at this moment. It is created if need be. */
export function currentInstance(binding: Binding): Target {
  return (binding.runtime.creator.acquire(binding, NOW) as Managed).value as Target;
}

export function createClientProxy(binding: Binding): object {
  const { bean } = binding;
  const callable = bean.types.some(isCallable);
  const declaredClass = [bean.declaredType, ...bean.types].find((type) => isClass(type) && type !== Object);
  const undecoratedGlobal = binding.global && bean.decorators.length === 0;
  return createForwarder({
    prototype: (isClass(declaredClass) ? declaredClass : callable ? Function : Object).prototype as object,
    callable,
    label: `[${bean.toString()}, a proxy of @${bean.scope.name}]`,
    current: undecoratedGlobal
      ? (): Target => (binding.instance as Target | undefined) ?? currentInstance(binding)
      : (): Target => currentInstance(binding),
  });
}
