// Node's modules are imported only once a scan runs, since most applications never scan and each costs start-up time.
import type { Dirent } from 'node:fs';
import type { ModuleFile, ScanOptions } from './platform.js';

const MODULES = '**/*.{js,mjs,cjs,jsx,ts,mts,cts,tsx}';
const NEVER_BEANS = ['**/node_modules/**', '**/*.d.{ts,mts,cts}', '**/*.{test,spec}.*', '**/{test,tests,__tests__}/**'];

/** The entry file is loaded already, so its import takes this long only if it waits for the boot. */
const ENTRY_PATIENCE = 3000;
/** Any other file may just be slow. */
const PATIENCE = 10_000;

const WAITS_FOR_BOOT =
  'it waits for this very boot, as it is or imports a module with a top-level await of it. Move its beans to a file that does not, or boot inside a function';

type Listener = (error: NodeJS.ErrnoException | null, entries: Dirent[]) => void;

async function findEntry(): Promise<string | undefined> {
  const { createRequire } = await import('node:module');
  const [, given] = process.argv;
  try {
    // This supplies a missing extension, and follows links.
    return given && createRequire(given).resolve(given);
  } catch {
    return undefined;
  }
}

/** Gives `undefined` if the import can never finish. Left alone, Node would end the process without a word. */
function importUnlessStuck(url: string, isEntry: boolean): Promise<object | undefined> {
  return new Promise((resolve, reject) => {
    // The immediate keeps the process alive.
    const giveUp = (): void => void setImmediate(finish, undefined);
    const warn = (): void => process.emitWarning(`scan() is still importing ${url}. Perhaps ${WAITS_FOR_BOOT}.`);
    const timer = setTimeout(isEntry ? giveUp : warn, isEntry ? ENTRY_PATIENCE : PATIENCE);
    timer.unref();
    process.once('beforeExit', giveUp);
    function finish(namespace: object | undefined): void {
      clearTimeout(timer);
      process.off('beforeExit', giveUp);
      resolve(namespace);
    }
    import(/* @vite-ignore */ /* webpackIgnore: true */ url).then(finish, (error: Error) => {
      reject(error);
      finish(undefined);
    });
  });
}

/** The exports of a module that is still running are out of reach, so only its text can tell that none is a bean. */
function mayExportClasses(source: string): boolean {
  return /\bexport\b/.test(source) && /\bclass(\s+[\w$]|\s*\{)|\bexport\s*(\*|\{\s*[^\s}])/.test(source);
}

async function load(url: string, isEntry: boolean, readSource: () => Promise<string>): Promise<object> {
  if (isEntry) {
    const source = await readSource();
    const mayWait = /\bawait\b/.test(source) && !/\bexports\b/.test(source);
    if (!/\bexports?\b/.test(source) || (mayWait && !mayExportClasses(source))) return {};
  }
  const namespace = await importUnlessStuck(url, isEntry);
  if (!namespace && mayExportClasses(await readSource())) throw new Error(WAITS_FOR_BOOT);
  return namespace ?? {};
}

export async function findModules(directory: string | URL, options: ScanOptions): Promise<ModuleFile[]> {
  const [fs, { default: nodePath }, { fileURLToPath, pathToFileURL }, { glob }, entry] = await Promise.all([
    import('node:fs'),
    import('node:path'),
    import('node:url'),
    import('tinyglobby'),
    findEntry(),
  ]);
  const isUrl = typeof directory !== 'string' || directory.startsWith('file:');
  const cwd = isUrl ? fileURLToPath(directory) : nodePath.resolve(directory);
  const isAbsent = ({ code }: NodeJS.ErrnoException): boolean => code === 'ENOENT' || code === 'ENOTDIR';
  const found = await fs.promises.stat(cwd).catch((error: NodeJS.ErrnoException) => {
    throw isAbsent(error) ? new Error(`${cwd} does not exist`) : error;
  });
  if (!found.isDirectory()) throw new Error(`${cwd} is not a folder`);

  // The crawler passes over what it cannot read, and has no option to say so.
  const unreadable: ModuleFile[] = [];
  const readdir = (folder: string, settings: { withFileTypes: true }, listener: Listener): void =>
    fs.readdir(folder, settings, (error, entries) => {
      if (error && !isAbsent(error))
        unreadable.push({ path: folder, isFolder: true, load: () => Promise.reject(error) });
      listener(error, entries);
    });
  const ignore = [...NEVER_BEANS, options.exclude ?? []].flat();
  const paths = await glob(options.include ?? MODULES, { cwd, ignore, fs: { readdir: readdir as typeof fs.readdir } });

  const files = paths.sort().map((path): ModuleFile => {
    const file = nodePath.resolve(cwd, path);
    const readSource = (): Promise<string> => fs.promises.readFile(file, 'utf8');
    return { path, load: async () => load(pathToFileURL(file).href, fs.realpathSync(file) === entry, readSource) };
  });
  return [...unreadable.sort((a, b) => a.path.localeCompare(b.path)), ...files];
}
