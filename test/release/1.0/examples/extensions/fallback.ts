import type { Type } from 'sinter';
import {
  AfterBeanDiscovery,
  type AnnotatedType,
  defineExtension,
  type Extension,
  ProcessAnnotatedType,
} from 'sinter/spi';

/** Keeps the class `candidate` only if no other bean has `type`: `sinter/defaults` in miniature. */
export function fallback(type: Type, candidate: new (...args: never[]) => object): Extension {
  return defineExtension('fallback', (on) => {
    let held: AnnotatedType | undefined;

    on(ProcessAnnotatedType, (event) => {
      if (event.annotatedType.class !== candidate) return;
      held = event.annotatedType;
      event.veto('it is only a fallback');
    });

    on(
      AfterBeanDiscovery,
      (event, manager) => {
        if (held && manager.getBeans(type).length === 0) event.addBean().read(held);
      },
      // Late, to see the beans that other extensions add.
      { priority: 10_000 },
    );
  });
}
