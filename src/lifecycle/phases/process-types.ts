import { Vetoed } from '../../metadata/built-in-annotations.js';
import { inSequence, type Later } from '../../runtime/later.js';
import { ProcessAnnotatedType } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import { fireProcessAnnotatedType } from '../events/process-annotated-type.js';

/** Shows extensions each type that they have not seen yet. */
export function processTypes(boot: Boot): Later<void> {
  if (!boot.dispatcher.isObserved(ProcessAnnotatedType)) return;
  return inSequence(boot.candidates.types, (candidate) => {
    const { type, processed } = candidate;
    if (processed || type.has(Vetoed) || boot.extensionInstances.has(type.class)) return undefined;
    candidate.processed = true;
    return fireProcessAnnotatedType(boot, candidate);
  });
}
