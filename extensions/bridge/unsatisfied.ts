import type { BeanManager, InjectionPoint } from 'sinter';

/** The injection points of this container that no bean matches so far. */
export function unsatisfiedPoints(manager: BeanManager): InjectionPoint[] {
  const { beans } = manager.deployment;
  // A vetoed class is still created for the sake of its producers.
  const holders = new Set([...beans, ...beans.flatMap((bean) => bean.declaringBean ?? []), ...manager.observers]);
  return [...holders]
    .flatMap(({ injectionPoints }) => injectionPoints)
    .filter(({ kind, delegate }) => !delegate && kind !== 'emitter' && kind !== 'assisted')
    .filter(({ type, qualifiers }) => manager.getBeans(type, ...qualifiers).length === 0);
}
