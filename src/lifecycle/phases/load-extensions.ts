import { inSequence, type Later } from '../../runtime/later.js';
import type { Boot } from '../boot.js';
import { loadExtension } from '../dispatch/load-extension.js';

export function loadExtensions(boot: Boot): Later<void> {
  return inSequence(boot.settings.extensions, (extension) => loadExtension(boot, extension));
}
