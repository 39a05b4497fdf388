import type { InjectionPoint } from 'sinter';
import type { Deployment } from 'sinter/spi';
import { ConfigProperty, type ConfigPropertyOptions } from './annotations.js';
import { ConfigError } from './config.js';
import type { LoadedConfig } from './loaded-config.js';

/** Every injection point of the application. */
export function pointsOf({ beans, observers }: Deployment): InjectionPoint[] {
  return [...new Set([...beans, ...observers].flatMap(({ injectionPoints }) => injectionPoints))];
}

/** Whether an injection point asks for a setting. */
export function wantsSetting(point: InjectionPoint): boolean {
  return point.kind !== 'emitter' && point.qualifiers.some(({ type }) => type === ConfigProperty);
}

/** The value that an injection point gets. Throws `ConfigError`. */
export function valueFor(point: InjectionPoint, config: LoadedConfig, kind = point.kind): unknown {
  const property = point.qualifiers.find(({ type }) => type === ConfigProperty)?.value as
    ConfigPropertyOptions | undefined;
  if (typeof property?.name !== 'string' || property.name === '') {
    throw new ConfigError(`a ${point.type.name} setting needs its key, as in ConfigProperty({ name: 'db.url' })`);
  }
  if (kind === 'all') {
    throw new ConfigError(`all() cannot read "${property.name}"; for a list, inject listOf(${point.type.name})`);
  }
  return kind === 'optional' ? config.read(property, point.type) : config.require(property, point.type);
}
