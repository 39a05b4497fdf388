import { ObserverDefinition } from '../../beans/observer-definition.js';
import { typeClosure } from '../../metadata/type-closure.js';
import { after, type Later } from '../../runtime/later.js';
import type { ObserverConfigurator } from '../../spi/configurators.js';
import { ProcessObserverMethod } from '../../spi/lifecycle-events.js';
import type { EventMetadata, ObserverMethod } from '../../spi/observer.js';
import type { Boot } from '../boot.js';
import { ObserverDraft } from '../configurators/observer-configurator.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { guarded } from './boot-event.js';

interface Subject {
  observer: ObserverDefinition;
  vetoed: boolean;
}

class ProcessObserverMethodEvent extends guarded(ProcessObserverMethod) {
  readonly source: string | undefined;
  readonly #subject: Subject;

  constructor(call: ObserverCall, subject: Subject) {
    super(call);
    this.source = subject.observer.source;
    this.#subject = subject;
  }

  get observerMethod(): ObserverDefinition {
    return this.#subject.observer;
  }

  veto(reason?: string): void {
    this.call.veto(this.observerMethod.origin, this.observerMethod.toString(), reason);
    this.#subject.vetoed = true;
  }

  /** What the replacement lacks, as a spread copy does, stays as it was. */
  setObserverMethod(replacement: Partial<ObserverMethod>): void {
    this.call.replace();
    const current = this.observerMethod;
    const { observedType, qualifiers, priority, async, reception, beanClass } = replacement;
    const draft = new ObserverDraft(this.call, current);
    if (observedType && observedType !== current.observedType) draft.observedType(observedType);
    draft.qualifiers(...(qualifiers ?? current.qualifiers)).priority(priority ?? current.priority);
    draft.async(async ?? current.async).reception(reception ?? current.reception);
    draft.beanClass(beanClass ?? current.beanClass);
    if (replacement.notify && replacement !== current) {
      draft.notifyWith((event: unknown, metadata: EventMetadata) => replacement.notify!(event, metadata));
    }
    this.#change(draft);
  }

  configureObserverMethod(): ObserverConfigurator {
    return this.call.configure(
      () => new ObserverDraft(this.call, this.observerMethod),
      (draft) => this.#change(draft),
    );
  }

  #change({ settings }: ObserverDraft): void {
    const { origin } = this.observerMethod;
    this.#subject.observer = new ObserverDefinition(origin, settings);
    this.call.record(origin, 'changed', this.observerMethod.toString());
  }
}

/** Fires the event, and registers what is left of the observer. */
export function processObserverMethod({ dispatcher, registry }: Boot, observer: ObserverDefinition): Later<void> {
  const subject: Subject = { observer, vetoed: false };
  const fired = dispatcher.fire(ProcessObserverMethod, {
    create: (call) => new ProcessObserverMethodEvent(call, subject),
    subject: () => subject.observer.toString(),
    types: () => subject.observer.observedTypes.flatMap(typeClosure),
  });
  return after(fired, () => (subject.vetoed ? undefined : registry.addObserver(subject.observer)));
}
