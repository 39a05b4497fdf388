import { Alternative, type Annotation, type Class, Implements, Singleton, type Type } from 'sinter';
import { AfterBeanDiscovery, BeforeBeanDiscovery, type Observe } from 'sinter/spi';

/** The name of the extension, and so the `source` of every replacement. */
export const TESTING = 'testing';

/** After other extensions have added their beans, but before `defaults()` judges them. */
const BEFORE_DEFAULTS = 999_000;

/** What takes the place of the beans that have a type and qualifiers. */
export interface Replacement {
  readonly type: Type;
  readonly qualifiers: readonly Annotation[];
  readonly by: { readonly value: unknown } | { readonly class: Class };
}

/** Each once: a class may stand in for several types, and is still one bean. */
export function stubClasses(replacements: readonly Replacement[]): Class[] {
  return [...new Set(replacements.flatMap(({ by }) => ('class' in by ? [by.class] : [])))];
}

export function applyReplacements(on: Observe, replacements: readonly Replacement[]): void {
  on(BeforeBeanDiscovery, (event) => {
    for (const stub of stubClasses(replacements)) {
      const configurator = event.addAnnotatedType(stub).remove(Alternative);
      for (const { type, qualifiers } of replacements.filter(({ by }) => 'class' in by && by.class === stub)) {
        configurator.add(Implements(type));
        for (const qualifier of qualifiers) configurator.remove(qualifier).add(qualifier);
      }
    }
  });

  on(
    AfterBeanDiscovery,
    (event, manager) => {
      // The beans of a parent container stay. A replacement shadows them.
      const replaceable = new Set(manager.beans.filter(({ source }) => source !== TESTING));
      for (const { type, qualifiers, by } of replacements) {
        const originals = manager.getBeans(type, ...qualifiers).filter((bean) => replaceable.has(bean));
        for (const bean of originals) event.veto(bean, 'replaced in tests', { keepProducers: true });
        if ('class' in by) continue;
        event
          .addBean()
          .addTypeClosure(type)
          .qualifiers(...qualifiers)
          .scope(Singleton)
          .produceWith(() => by.value);
      }
    },
    { priority: BEFORE_DEFAULTS },
  );
}
