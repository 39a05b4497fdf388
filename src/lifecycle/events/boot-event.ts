import { requireClass, type Class } from '../../metadata/types.js';
import type { AnnotatedTypeConfigurator } from '../../spi/configurators.js';
import { TypeDraft } from '../configurators/type-configurator.js';
import type { ObserverCall } from '../dispatch/observer-call.js';

// What several events share. They extend the public classes, so that `instanceof` holds, and can have no other base.

export function addProblem(call: ObserverCall, problem: string | Error): void {
  call.assertOpen();
  call.addProblem(problem);
}

export function addAnnotatedType<T>(
  call: ObserverCall,
  type: Class<T>,
  id: string | undefined,
): AnnotatedTypeConfigurator<T> {
  const { candidates } = call.boot;
  requireClass(type, 'addAnnotatedType()');
  if (id !== undefined && typeof id !== 'string') throw new TypeError('The id of addAnnotatedType() must be a string.');
  const draft = new TypeDraft(call, candidates.startingPoint(type, id));
  call.onReturn(() => {
    candidates.add(draft.finish(), call.extension);
    call.record(type, 'added', candidates.describe(draft.annotated));
  });
  return draft;
}

/** Checks the object that replaces an injection target or a producer. */
export function requireMethods(replacement: unknown, names: readonly string[], caller: string): void {
  const missing = names.filter(
    (name) => typeof (replacement as Record<string, unknown> | undefined)?.[name] !== 'function',
  );
  if (missing.length === 0) return;
  throw new TypeError(
    `${caller} got an object without ${missing.join(', ')}. Spread the original to keep what you don't replace.`,
  );
}
