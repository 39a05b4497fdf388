import type { AnnotatedType } from '../../metadata/annotated.js';
import { typeClosure } from '../../metadata/type-closure.js';
import type { TypeModel } from '../../metadata/type-model.js';
import { nameOf } from '../../metadata/types.js';
import type { Later } from '../../runtime/later.js';
import type { AnnotatedTypeConfigurator } from '../../spi/configurators.js';
import { ProcessAnnotatedType } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import type { Candidate } from '../candidates.js';
import { requireTypeModel } from '../configurators/given-metadata.js';
import { TypeDraft } from '../configurators/type-configurator.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { guarded } from './boot-event.js';

class ProcessAnnotatedTypeEvent extends guarded(ProcessAnnotatedType) {
  readonly #candidate: Candidate;

  constructor(call: ObserverCall, candidate: Candidate) {
    super(call);
    this.#candidate = candidate;
  }

  get annotatedType(): AnnotatedType {
    return this.#candidate.type;
  }

  get source(): string | undefined {
    return this.#candidate.source;
  }

  veto(reason?: string): void {
    const veto = this.call.veto(this.#candidate.type.class, this.call.subject!(), reason);
    this.#candidate.veto ??= veto;
  }

  setAnnotatedType(type: AnnotatedType): void {
    this.call.replace();
    const replacement = requireTypeModel(type, 'setAnnotatedType()');
    const current = this.#candidate.type;
    if (replacement.class !== current.class) {
      throw new TypeError(
        `setAnnotatedType() got a type of another class, ${nameOf(replacement.class)}. Veto this one, and add that.`,
      );
    }
    this.#change(replacement.id === current.id ? replacement : replacement.with({ id: current.id }));
  }

  configureAnnotatedType(): AnnotatedTypeConfigurator {
    return this.call.configure(
      () => new TypeDraft(this.call, this.#candidate.type),
      (draft) => this.#change(draft.finish()),
    );
  }

  #change(type: TypeModel): void {
    this.#candidate.type = type;
    this.call.record(type.class, 'changed', this.call.subject!());
  }
}

export function fireProcessAnnotatedType(boot: Boot, candidate: Candidate): Later<void> {
  return boot.dispatcher.fire(ProcessAnnotatedType, {
    create: (call) => new ProcessAnnotatedTypeEvent(call, candidate),
    subject: () => boot.candidates.describe(candidate.type),
    types: () => typeClosure(candidate.type.class),
    annotatedType: () => candidate.type,
  });
}
