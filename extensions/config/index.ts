export type { FileOptions } from '../files/read.js';
export {
  ConfigProperty,
  IfProfile,
  IfProperty,
  UnlessProperty,
  type ConfigPropertyOptions,
  type PropertyCondition,
} from './annotations.js';
export { Config, ConfigError } from './config.js';
export { converter, listOf, RawText, type Converter } from './converters.js';
export { config } from './extension.js';
export type { ConfigFile } from './load.js';
export { settings, type SettingsOptions } from './objects/definition.js';
export type { ConfigOptions } from './options.js';
export { ByteSize, Duration } from './units.js';
