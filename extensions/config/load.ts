import { basename, extname } from 'node:path';
import { FileError } from '../files/file-error.js';
import { type FileOptions, readTextFile } from '../files/read.js';
import type { TextFile } from '../files/text-file.js';
import { documentOf, type Source } from './documents.js';
import { parseDotEnv } from './formats/env.js';
import { parseJson } from './formats/json.js';
import { parseProperties } from './formats/properties.js';
import { parseYaml } from './formats/yaml.js';
import type { Settings } from './setting.js';

/** A configuration file, and how to read it. */
export interface ConfigFile extends FileOptions {
  /** Default: what the file's name says. */
  readonly format?: 'properties' | 'env' | 'json' | 'yaml';
}

const PARSERS = new Map<string, (file: TextFile) => Settings[]>([
  ['properties', parseProperties],
  ['env', parseDotEnv],
  ['json', parseJson],
  ['yaml', parseYaml],
]);

/** Reads the settings in a file. */
export function loadFile(options: ConfigFile & { path: string }, warn: (message: string) => void): Source {
  const parse = PARSERS.get(options.format ?? formatOf(options.path));
  if (!parse) {
    const fix = `name it *.properties, .env, *.json or *.yaml, or list it as { path, format } with one of: ${[...PARSERS.keys()].join(', ')}`;
    throw new FileError({ file: options.path }, `the format is unknown; ${fix}`);
  }
  const file = readTextFile(options);
  const parsed = parse(file);
  file.warnings.forEach(warn);
  return { name: file.name, documents: parsed.map((settings) => documentOf(settings, file.name, parsed.length === 1)) };
}

function formatOf(path: string): string {
  const name = basename(path).toLowerCase();
  const ending = extname(name)
    .slice(1)
    .replace(/^yml$/, 'yaml')
    .replace(/^jsonc$/, 'json');
  return !PARSERS.has(ending) && /^\.env(\.|$)/.test(name) ? 'env' : ending;
}
