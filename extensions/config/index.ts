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
export { converter, listOf, type Converter } from './converters.js';
export { config } from './extension.js';
export type { ConfigFile } from './load.js';
export type { ConfigOptions } from './options.js';
