import type { Type } from 'sinter';
import { defineExtension, type Extension, ProcessBeanAttributes } from 'sinter/spi';

/** Takes one type away from every class bean and producer, so that nothing can be injected by it. */
export function stripType(unwanted: Type): Extension {
  return defineExtension('strip-type', (on) => {
    on(
      ProcessBeanAttributes,
      (event) => {
        event.configureBeanAttributes().types(...event.beanAttributes.types.filter((type) => type !== unwanted));
      },
      { type: unwanted },
    );
  });
}
