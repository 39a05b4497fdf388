import { AsyncLocalStorage } from 'node:async_hooks';
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { AsyncStorage, ModuleFile, Platform, ScanOptions } from './platform.js';

const MODULES = '**/*.{js,mjs,cjs,jsx,ts,mts,cts,tsx}';
const NEVER_BEANS = ['**/node_modules/**', '**/*.d.{ts,mts,cts}', '**/*.{test,spec}.*', '**/{test,tests,__tests__}/**'];
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

async function findModules(directory: string | URL, options: ScanOptions): Promise<ModuleFile[]> {
  const isUrl = typeof directory !== 'string' || directory.startsWith('file:');
  const cwd = isUrl ? fileURLToPath(directory) : resolve(directory);
  const entry = await stat(cwd).catch(() => undefined);
  if (!entry?.isDirectory()) throw new Error(`${cwd} ${entry ? 'is not a folder' : 'does not exist'}`);

  const { glob } = await import('tinyglobby');
  const ignore = [...NEVER_BEANS, options.exclude ?? []].flat();
  const paths = await glob(options.include ?? MODULES, { cwd, ignore });
  return paths.sort().map((path) => ({ path, url: pathToFileURL(resolve(cwd, path)).href }));
}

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
