import type { AnnotatedType } from '../../metadata/annotated.js';
import { toAnnotation, toAnnotationType, type AnnotationLike, type Traits } from '../../metadata/annotation.js';
import { checkOptions, LIST } from '../../metadata/options.js';
import type { Class } from '../../metadata/types.js';
import { after, type Later } from '../../runtime/later.js';
import type { AnnotatedTypeConfigurator } from '../../spi/configurators.js';
import { BeforeBeanDiscovery } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import { addAnnotatedType, guarded } from '../events/boot-event.js';
import type { LifecycleObserver } from '../dispatch/dispatcher.js';
import { loadExtension, requireExtension } from '../dispatch/load-extension.js';

class BeforeBeanDiscoveryEvent extends guarded(BeforeBeanDiscovery) {
  addAnnotatedType<T>(type: Class<T> | AnnotatedType<T>, id?: string): AnnotatedTypeConfigurator<T> {
    return addAnnotatedType(this.call, type, id);
  }

  addQualifier(type: unknown, options: { readonly nonbinding?: readonly PropertyKey[] } = {}): void {
    checkOptions(options, { nonbinding: LIST }, 'addQualifier()');
    const { nonbinding } = options;
    this.#redefine(type, { kind: 'qualifier', ...(nonbinding && { nonbinding }) }, 'addQualifier()');
  }

  addScope(type: unknown, { normal = false }: { readonly normal?: boolean } = {}): void {
    this.#redefine(type, { kind: 'scope', normal }, 'addScope()');
  }

  addStereotype(type: unknown, ...annotations: readonly AnnotationLike[]): void {
    const carries = annotations.map((annotation) => toAnnotation(annotation, 'addStereotype()'));
    this.#redefine(type, { kind: 'stereotype', carries }, 'addStereotype()');
  }

  addInterceptorBinding(
    type: unknown,
    options: { readonly nonbinding?: readonly PropertyKey[]; readonly carries?: readonly AnnotationLike[] } = {},
  ): void {
    const caller = 'addInterceptorBinding()';
    checkOptions(options, { nonbinding: LIST, carries: LIST }, caller);
    const { nonbinding } = options;
    const carries = options.carries?.map((binding) => toAnnotation(binding, caller));
    const traits = { ...(nonbinding && { nonbinding }), ...(carries && { carries }) };
    this.#redefine(type, { kind: 'interceptorBinding', ...traits }, caller);
  }

  addExtension(extension: object): void {
    requireExtension(extension, 'addExtension()');
    this.call.onReturn(() => loadExtension(this.call.boot, extension));
  }

  #redefine(given: unknown, traits: Partial<Traits>, caller: string): void {
    this.call.assertOpen();
    const type = toAnnotationType(given, caller);
    if (type.kind !== 'plain' && type.kind !== traits.kind) {
      throw new TypeError(`${caller} needs a plain annotation, but @${type.name} has the kind "${type.kind}".`);
    }
    this.call.boot.registry.vocabulary.redefine(type, traits);
  }
}

export function beforeBeanDiscovery(boot: Boot, notified = new Set<LifecycleObserver>()): Later<void> {
  // An observer may add extensions, which then hear the event too.
  const { dispatcher } = boot;
  const next = dispatcher.observersOf(BeforeBeanDiscovery).find((observer) => !notified.has(observer));
  if (!next) return;
  notified.add(next);
  const heard = dispatcher.notify(next, BeforeBeanDiscovery, { create: (call) => new BeforeBeanDiscoveryEvent(call) });
  return after(heard, () => beforeBeanDiscovery(boot, notified));
}
