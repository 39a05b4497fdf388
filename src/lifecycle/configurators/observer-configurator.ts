import type { Notify, ObserverSettings } from '../../beans/observer-definition.js';
import { requireFunction } from '../../metadata/arguments.js';
import { requirePriority } from '../../metadata/built-in-annotations.js';
import { requireReception } from '../../metadata/member-annotations.js';
import { nameOf, requireType } from '../../metadata/types.js';
import type { ObserverConfigurator } from '../../spi/configurators.js';
import { isLifecycleEventType } from '../../spi/extension.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { requireQualifier } from './attributes-configurator.js';
import { withAnnotation } from './element-configurator.js';

export class ObserverDraft implements ObserverConfigurator<never> {
  readonly #call: ObserverCall;

  constructor(
    call: ObserverCall,
    public settings: ObserverSettings,
  ) {
    this.#call = call;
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
