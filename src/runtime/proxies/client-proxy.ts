import { isClass } from '../../metadata/types.js';
import type { Binding } from '../creation/binding.js';
import { isCallable } from '../creation/creation-errors.js';
import { createForwarder, type Target } from './forwarder.js';

export function createClientProxy(binding: Binding): object {
  const { bean } = binding;
  const { creator } = binding.runtime;
  const callable = bean.types.some(isCallable);
  const declaredClass = [bean.declaredType, ...bean.types].find((type) => isClass(type) && type !== Object);
  const undecoratedGlobal = binding.global && bean.decorators.length === 0;
  return createForwarder({
    prototype: (isClass(declaredClass) ? declaredClass : callable ? Function : Object).prototype as object,
    callable,
    label: `[${bean.toString()}, a proxy of @${bean.scope.name}]`,
    current: undecoratedGlobal
      ? (): Target => (binding.instance ?? creator.instanceOf(binding)) as Target
      : (): Target => creator.instanceOf(binding) as Target,
  });
}
