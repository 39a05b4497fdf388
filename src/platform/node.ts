import { AsyncLocalStorage } from 'node:async_hooks';
import { findModules } from './find-modules.js';
import { locator } from './places/locator.js';
import type { AsyncStorage, Platform } from './platform.js';
import { closeOnSignals } from './signals.js';

export const platform: Platform = {
  createAsyncStorage: <T>(): AsyncStorage<T> => new AsyncLocalStorage<T>(),
  // Node loads `performance` on first use, which takes as long as booting a hundred beans.
  now: () => process.uptime() * 1000,
  locator,
  findModules,
  closeOnSignals,
};
