import { AsyncLocalStorage } from 'node:async_hooks';
import { findModules } from './find-modules.js';
import type { AsyncStorage, Platform } from './platform.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

// Shared, so that the process ends only once every container that asked has closed.
const closers = new Set<() => Promise<boolean>>();

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, closeAllAndExit);
}

function closeAllAndExit(): void {
  // With no listener left, a second signal ends the process at once.
  stopListening();
  void Promise.all([...closers].map((close) => close())).then((clean) => process.exit(clean.includes(false) ? 1 : 0));
}

function closeOnSignals(close: () => Promise<boolean>): () => void {
  if (closers.size === 0) for (const signal of SIGNALS) process.on(signal, closeAllAndExit);
  closers.add(close);
  return () => {
    closers.delete(close);
    if (closers.size === 0) stopListening();
  };
}

export const platform: Platform = {
  createAsyncStorage: <T>(): AsyncStorage<T> => new AsyncLocalStorage<T>(),
  // Node loads `performance` on first use, which takes as long as booting a hundred beans.
  now: () => process.uptime() * 1000,
  findModules,
  closeOnSignals,
};
