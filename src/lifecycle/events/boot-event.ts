import type { AnnotatedType } from '../../metadata/annotated.js';
import { requireClass, requireText } from '../../metadata/arguments.js';
import type { TypeModel } from '../../metadata/type-model.js';
import { isClass, isObject, type Class } from '../../metadata/types.js';
import type { AnnotatedTypeConfigurator } from '../../spi/configurators.js';
import type { BootEvent } from '../../spi/lifecycle-events.js';
import { requireTypeModel } from '../configurators/given-metadata.js';
import { TypeDraft } from '../configurators/type-configurator.js';
import type { ObserverCall } from '../dispatch/observer-call.js';

/** The part that all boot events share. */
declare abstract class Guarded {
  protected readonly call: ObserverCall;
  addProblem(problem: string | Error): void;
  addWarning(message: string): void;
}

/** The base of a boot event at work. It extends the public class, so that `instanceof` holds. */
export function guarded<E extends BootEvent>(
  Public: abstract new () => E,
): abstract new (call: ObserverCall) => Guarded & E {
  abstract class GuardedEvent extends (Public as typeof BootEvent) {
    readonly #call: ObserverCall;

    constructor(call: ObserverCall) {
      super();
      this.#call = call;
    }

    /** A getter, so that logging an event does not print the whole boot. */
    protected get call(): ObserverCall {
      return this.#call;
    }

    addProblem(problem: string | Error): void {
      this.#call.assertOpen();
      this.#call.addProblem(problem);
    }

    addWarning(message: string): void {
      this.#call.assertOpen();
      this.#call.addWarning(requireText(message, 'addWarning()'));
    }
  }
  return GuardedEvent as never;
}

export function addAnnotatedType<T>(
  call: ObserverCall,
  given: Class<T> | AnnotatedType<T>,
  id: string | undefined,
): AnnotatedTypeConfigurator<T> {
  const { candidates } = call.boot;
  const written =
    isObject(given) && 'class' in given && !isClass(given) ? requireTypeModel(given, 'addAnnotatedType()') : undefined;
  const type = (written?.class ?? requireClass(given, 'addAnnotatedType()')) as Class<T>;
  if (id !== undefined && typeof id !== 'string') throw new TypeError('The id of addAnnotatedType() must be a string.');
  const draft = new TypeDraft(
    call,
    (written?.with({ id: id ?? written.id }) as TypeModel<T> | undefined) ?? candidates.startingPoint(type, id),
  );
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
