import { IllegalStateError } from '../errors/errors.js';
import type { AsyncStorage, Platform } from './platform.js';

interface EdgeRuntime {
  readonly AsyncLocalStorage?: new <T>() => AsyncStorage<T>;
  readonly process?: { getBuiltinModule?(name: string): EdgeRuntime | undefined };
}

// Looked up rather than imported, since an import would break every bundle for a place that lacks it.
// Next.js's edge runtime has the class as a global, and workerd has the module under nodejs_compat.
const runtime = globalThis as EdgeRuntime;
const Storage = runtime.AsyncLocalStorage ?? runtime.process?.getBuiltinModule?.('node:async_hooks')?.AsyncLocalStorage;

export const platform: Platform = {
  createAsyncStorage: Storage && (<T>(): AsyncStorage<T> => new Storage<T>()),
  now: () => performance.now(),
  findModules(): never {
    throw new IllegalStateError('scan() needs Node. In a browser, import the files and pass them to modules().');
  },
  closeOnSignals(): never {
    throw new IllegalStateError('closeOnSignals() needs Node. In a browser, call container.close() yourself.');
  },
};
