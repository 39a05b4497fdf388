import type { Boot } from '../boot.js';
import { loadExtension } from '../dispatch/load-extension.js';

export async function loadExtensions(boot: Boot): Promise<void> {
  for (const extension of boot.settings.extensions) await loadExtension(boot, extension);
}
