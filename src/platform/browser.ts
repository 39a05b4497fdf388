import { IllegalStateError } from '../errors/errors.js';
import type { Platform } from './platform.js';

export const platform: Platform = {
  createAsyncStorage: undefined,
  now: () => performance.now(),
  findModules(): never {
    throw new IllegalStateError('scan() needs Node. In a browser, import the files and pass them to modules().');
  },
  closeOnSignals(): never {
    throw new IllegalStateError('closeOnSignals() needs Node. In a browser, call container.close() yourself.');
  },
};
