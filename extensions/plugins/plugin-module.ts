import { stat } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { type Class, SinterError } from 'sinter';
import { annotatedClassesOf, isExtension } from 'sinter/spi';
import { entryFile } from './locate.js';

/** A plugin could not be imported or started. `cause` holds the original error. */
export class PluginError extends SinterError {
  override readonly name: string = 'PluginError';
  readonly code = 'PLUGIN';

  constructor(
    /** The name of the plugin. */
    readonly plugin: string,
    path: string,
    cause: unknown,
  ) {
    super(`Plugin "${plugin}" (${path}) failed to load: ${cause instanceof Error ? cause.message : String(cause)}`, {
      cause,
    });
  }
}

/** What a plugin exports. */
export interface PluginModule {
  readonly classes: readonly Class[];
  readonly extensions: readonly object[];
}

/** What each entry file was like when it was first imported. Like Node's module cache, it is per process. */
const firstVersions = new Map<string, string>();

/** Imports a file or package. Throws if it exports nothing that a container could use. */
export async function importPlugin(path: string): Promise<PluginModule> {
  const namespace = (await import(await currentUrl(await entryFile(path)))) as { default?: unknown };
  const extensions = [...new Set(exportsOf(namespace))].filter(isExtension);
  const classes = annotatedClassesOf(namespace).filter((type) => !extensions.includes(type));
  if (classes.length + extensions.length === 0) {
    throw new Error('it exports no annotated class and no extension. If it is a helper, start its name with "_".');
  }
  return { classes, extensions };
}

function exportsOf(namespace: { default?: unknown }): unknown[] {
  // Node offers the exports of a CommonJS file under `default`.
  const commonJs = typeof namespace.default === 'object' ? namespace.default : undefined;
  return [...Object.values(namespace), ...Object.values(commonJs ?? {})];
}

/** Node caches a module by its URL for ever, so a file that has changed needs a new one. */
async function currentUrl(file: string): Promise<string> {
  // The files of a package archive all bear the same time.
  const { ino, size, mtimeMs } = await stat(file);
  const version = `${ino}-${size}-${mtimeMs}`;
  if (!firstVersions.has(file)) firstVersions.set(file, version);
  return pathToFileURL(file).href + (firstVersions.get(file) === version ? '' : `?version=${version}`);
}
