import type { Token } from 'sinter';
import { checkOptionNames } from 'sinter/spi';
import type { Converter } from './converters.js';
import type { ConfigFile } from './load.js';
import { definitionOf } from './objects/definition.js';

/** The options of `config`. */
export interface ConfigOptions {
  /** `.properties`, `.env`, JSON and YAML files. A later one beats an earlier one. Default: none. */
  readonly files?: readonly (string | URL | ConfigFile)[];
  /** The environment, which beats files. Default: the process's, as it is at boot. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** The active profile, or several with commas between them, of which the later wins. Default: the setting `sinter.profile`, else none. */
  readonly profile?: string;
  /** Converters for further types. Default: none. */
  readonly converters?: readonly Converter[];
  /** Settings objects that are looked up but never injected. Those that a bean injects need no listing. Default: none. */
  readonly settings?: readonly Token[];
}

/** Refuses options that would otherwise be ignored, or fail far from the call. */
export function checkOptions(options: ConfigOptions): void {
  const refuse = (reason: string): never => {
    throw new TypeError(`config(): ${reason}.`);
  };
  checkOptionNames(options, ['files', 'env', 'profile', 'converters', 'settings'], 'config()');
  const { env = {}, profile = '', converters = [], settings = [] } = options;
  if (typeof env !== 'object' || env === null) refuse('"env" must be an object; for no environment, pass {}');
  if (typeof profile !== 'string') refuse('"profile" must be a string, with commas between several profiles');
  if (!Array.isArray(converters) || !converters.every((own) => typeof own?.convert === 'function')) {
    refuse('"converters" must be an array of converter(Type, convert)');
  }
  if (!Array.isArray(settings) || !settings.every(definitionOf)) {
    refuse('"settings" must be an array of settings(prefix, schema)');
  }
}
