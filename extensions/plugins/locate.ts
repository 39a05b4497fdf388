import { statSync } from 'node:fs';
import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const MODULE = /\.[cm]?[jt]s$/;
const NOT_A_PLUGIN = /^[._]|^node_modules$|\.(d|test|spec)\.[cm]?[jt]s$/;
const IMPORT_CONDITIONS = new Set(['node', 'import', 'module-sync', 'default']);

/** The absolute path for a path or a `file:` URL. */
export function toPath(location: string | URL, what: string): string {
  if (location instanceof URL) return resolve(fileURLToPath(location));
  if (typeof location !== 'string' || location === '') throw new TypeError(`${what} must be a path or a file: URL.`);
  return resolve(location.startsWith('file:') ? fileURLToPath(location) : location);
}

/** A plugin is named after its folder, or its file without the ending; inside an `@scope` folder, after both. */
export function pluginName(path: string): string {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const name = isFolder ? basename(path) : basename(path).replace(MODULE, '');
  const parent = basename(dirname(path));
  return parent.startsWith('@') ? `${parent}/${name}` : name;
}

/** The paths of the plugins in a folder, sorted. */
export async function findPlugins(directory: string): Promise<string[]> {
  const entries = await readdir(directory, { withFileTypes: true });
  const found: string[] = [];
  for (const entry of entries.filter(({ name }) => !NOT_A_PLUGIN.test(name))) {
    const path = join(directory, entry.name);
    if (entry.isDirectory() && entry.name.startsWith('@')) found.push(...(await findPlugins(path)));
    else if (!entry.isFile() || MODULE.test(entry.name)) found.push(path);
  }
  return found.sort();
}

/** Node remembers where a link pointed when it first followed it, so it gets the path that the link has now. */
async function followLinks(path: string): Promise<string> {
  const flags = [...process.execArgv, ...(process.env.NODE_OPTIONS?.split(' ') ?? [])];
  return flags.includes('--preserve-symlinks') || process.env.NODE_PRESERVE_SYMLINKS === '1' ? path : realpath(path);
}

/** The file to import for a plugin: the file itself, or a package's entry point. */
export async function entryFile(location: string): Promise<string> {
  const path = await followLinks(location);
  if (!(await stat(path)).isDirectory()) return path;
  const { exports, main = 'index.js' } = await readManifest(path);
  if (exports === undefined) {
    // Node resolves `main` and index.js for a folder, but `exports` only for a package that is imported by name.
    const named = join(path, String(main));
    const isFile = await stat(named).then(
      (found) => found.isFile(),
      () => false,
    );
    return isFile ? followLinks(named) : createRequire(import.meta.url).resolve(path + sep);
  }
  const target = mainExport(exports);
  if (target === undefined) throw new Error('the "exports" of its package.json have no "." entry for import');
  return followLinks(join(path, target));
}

async function readManifest(directory: string): Promise<{ exports?: unknown; main?: unknown }> {
  try {
    // TextDecoder drops a byte-order mark, as Node does for package.json.
    return JSON.parse(new TextDecoder().decode(await readFile(join(directory, 'package.json')))) as object;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return {};
    throw new Error(`its package.json cannot be read: ${String(cause)}`, { cause });
  }
}

function mainExport(exports: unknown): string | undefined {
  if (typeof exports === 'string') return exports;
  if (typeof exports !== 'object' || exports === null) return undefined;
  return Object.entries(exports)
    .filter(([key]) => Array.isArray(exports) || key === '.' || IMPORT_CONDITIONS.has(key))
    .map(([, target]) => mainExport(target))
    .find((target) => target !== undefined);
}
