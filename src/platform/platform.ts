import type { Locator } from '../errors/place.js';

/** The part of AsyncLocalStorage that Sinter uses. */
export interface AsyncStorage<T> {
  getStore(): T | undefined;
  run<R>(store: T, work: () => R): R;
}

/** Which files `Bootstrap.scan` imports, as glob patterns relative to the folder. */
export interface ScanOptions {
  /** The default is every JavaScript and TypeScript module. */
  readonly include?: string | readonly string[];
  /** Left out as well as tests, declaration files and `node_modules`. */
  readonly exclude?: string | readonly string[];
}

export interface ModuleFile {
  readonly path: string;
  /** Set for a folder that cannot be read, whose `load` rejects. */
  readonly isFolder?: boolean;
  /** Gives the module's exports. */
  readonly load: () => Promise<object>;
}

/** What only Node offers. The `#platform` import of package.json picks the implementation. */
export interface Platform {
  readonly createAsyncStorage: (<T>() => AsyncStorage<T>) | undefined;
  readonly locator?: Locator;
  /** Milliseconds on a steady clock. */
  now(): number;
  findModules(directory: string | URL, options: ScanOptions): Promise<ModuleFile[]>;
  /** Calls `close` on SIGINT or SIGTERM and then ends the process. Returns a function that stops listening. */
  closeOnSignals(close: () => Promise<boolean>): () => void;
}
