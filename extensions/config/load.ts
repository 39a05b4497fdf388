import { basename, extname } from 'node:path';
import { FileError } from '../files/file-error.js';
import { type FileOptions, readTextFile } from '../files/read.js';
import type { TextFile } from '../files/text-file.js';
import type { Settings } from './setting.js';

/** A configuration file, and how to read it. */
export interface ConfigFile extends FileOptions {
  /** Default: what the file's name says. */
  readonly format?: 'properties' | 'env' | 'json' | 'yaml';
}

type Parser = (file: TextFile) => Settings;

// An application pays for loading only the parsers that its files need.
const PARSERS = new Map<string, () => Promise<Parser>>([
  ['properties', async () => (await import('./formats/properties.js')).parseProperties],
  ['env', async () => (await import('./formats/env.js')).parseDotEnv],
  ['json', async () => (await import('./formats/yaml.js')).parseJson],
  ['yaml', async () => (await import('./formats/yaml.js')).parseYaml],
]);

/** Reads the settings in a file. */
export async function loadSettings(file: ConfigFile & { path: string }): Promise<Settings> {
  const loadParser = PARSERS.get(file.format ?? formatOf(file.path));
  if (!loadParser) {
    const fix = `name it *.properties, .env, *.json or *.yaml, or list it as { path, format } with one of: ${[...PARSERS.keys()].join(', ')}`;
    throw new FileError({ file: file.path }, `the format is unknown; ${fix}`);
  }
  const [parse, text] = await Promise.all([loadParser(), readTextFile(file)]);
  return parse(text);
}

function formatOf(path: string): string {
  const name = basename(path).toLowerCase();
  const ending = extname(name)
    .slice(1)
    .replace(/^yml$/, 'yaml')
    .replace(/^jsonc$/, 'json');
  return !PARSERS.has(ending) && /^\.env(\.|$)/.test(name) ? 'env' : ending;
}
