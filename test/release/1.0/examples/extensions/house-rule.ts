import { Inject } from 'sinter';
import { defineExtension, ProcessAnnotatedType } from 'sinter/spi';

/** Fails the boot with one problem for each injected field. */
export const constructorInjectionOnly = defineExtension('constructor-injection-only', (on) => {
  on(ProcessAnnotatedType, (event) => {
    const type = event.annotatedType;
    for (const field of type.fields.filter((candidate) => candidate.has(Inject))) {
      event.addProblem(
        `${type.class.name}.${String(field.name)} is an injected field: make it a constructor parameter`,
      );
    }
  });
});
