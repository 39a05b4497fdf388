import type { Notify, ObserverSettings } from '../../beans/observer-definition.js';
import { readObserverSettings } from '../../beans/read-observers.js';
import { outlineMember } from '../../linking/late-drafts.js';
import { reportProblems } from '../../linking/link.js';
import { toAnnotation } from '../../metadata/annotation.js';
import { requireClass, requireFunction } from '../../metadata/arguments.js';
import { Priority, requirePriority } from '../../metadata/built-in-annotations.js';
import { NONE } from '../../metadata/lists.js';
import { requireReception } from '../../metadata/member-annotations.js';
import { isObject, nameOf, requireType } from '../../metadata/types.js';
import type { ObserverConfigurator } from '../../spi/configurators.js';
import { isLifecycleEventType } from '../../spi/extension.js';
import type { ObserverMethod } from '../../spi/observer.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { requireQualifier } from './attributes-configurator.js';
import { withAnnotation } from './element-configurator.js';
import { requireMember } from './given-metadata.js';

export class ObserverDraft implements ObserverConfigurator<never> {
  readonly #call: ObserverCall;

  constructor(
    call: ObserverCall,
    public settings: ObserverSettings,
  ) {
    this.#call = call;
  }

  read(given: unknown): this {
    if (isObject(given) && 'notify' in given) {
      const observer = given as ObserverMethod;
      const { observedTypes, qualifiers, priority, async, reception, beanClass, annotations = NONE } = observer;
      const notifyWith: Notify = (event, metadata) => observer.notify(event, metadata);
      return this.#set({ observedTypes, qualifiers, priority, async, reception, beanClass, annotations, notifyWith });
    }
    const method = requireMember(given, 'read()');
    const { boot } = this.#call;
    const bean = outlineMember(boot.registry, method);
    // Its other parameters are not read, since notifyWith() takes the place of the method.
    const settings = readObserverSettings(bean, method);
    reportProblems(boot.problems, bean);
    if (settings) return this.#set({ ...settings, notifyWith: this.settings.notifyWith });
    if (bean.problems.length > 0) return this;
    throw new TypeError(`read() needs a method that bears @Observes or @ObservesAsync, but got ${method.describe()}.`);
  }

  beanClass(type: unknown): this {
    return this.#set({ beanClass: requireClass(type, 'beanClass()') });
  }

  add(...annotations: readonly unknown[]): this {
    const { boot } = this.#call;
    for (const annotation of annotations.map((given) => toAnnotation(given, 'add()'))) {
      const { type, value } = annotation;
      this.#set({ annotations: withAnnotation(this.settings.annotations, annotation) });
      if (type === Priority) this.priority(value as number);
      else if (boot.registry.vocabulary.traitsOf(type).kind === 'qualifier') this.addQualifier(annotation);
      const { requires } = type.traits;
      if (requires === undefined || boot.hasExtensionFor(type)) continue;
      this.#call.addProblem(
        `an observer got @${type.name}, but the extension "${requires}" was not added`,
        `add it, as in Bootstrap.extensions(${requires}())`,
      );
    }
    return this;
  }

  observedType(given: unknown): this {
    const type = requireType(given, 'observedType()');
    if (isLifecycleEventType(type)) throw new TypeError(`Only extensions hear ${nameOf(type)}: observe it with on().`);
    return this.#set({ observedTypes: [type] });
  }

  addQualifier(qualifier: unknown): this {
    return this.#set({
      qualifiers: withAnnotation(this.settings.qualifiers, requireQualifier(this.#call, qualifier, 'addQualifier()')),
    });
  }

  qualifiers(...qualifiers: readonly unknown[]): this {
    return this.#set({
      qualifiers: qualifiers.map((qualifier) => requireQualifier(this.#call, qualifier, 'qualifiers()')),
    });
  }

  priority(priority: number): this {
    return this.#set({ priority: requirePriority(priority, 'priority') });
  }

  async(async = true): this {
    return this.#set({ async });
  }

  reception(reception: unknown): this {
    return this.#set({ reception: requireReception(reception, 'reception()') });
  }

  notifyWith(notify: unknown): this {
    return this.#set({ notifyWith: requireFunction(notify, 'notifyWith()') as Notify });
  }

  #set(changes: Partial<ObserverSettings>): this {
    this.#call.assertOpen();
    this.settings = { ...this.settings, ...changes };
    return this;
  }
}
