import type { AnnotationType } from '../metadata/annotation.js';
import type { ActiveContext } from '../spi/context.js';
import type { Contexts } from '../runtime/contexts/contexts.js';
import type { Store } from '../runtime/contexts/store.js';

/** What `BeanManager.getContext` gives. The dependent scope is always active, and holds nothing. */
export function viewOfScope(contexts: Contexts, scope: AnnotationType, dependent: boolean): ActiveContext {
  const requireStore = (): Store | undefined => {
    const store = contexts.activeStore(scope);
    if (store || dependent) return store;
    throw contexts.inactiveError(scope);
  };
  requireStore();
  return {
    scope,
    get active(): boolean {
      return dependent || contexts.activeStore(scope) !== undefined;
    },
    get: (bean) => requireStore()?.get(bean),
    destroy: async (bean) => requireStore()?.destroy(bean),
  };
}
