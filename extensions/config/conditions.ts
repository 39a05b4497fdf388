import type { Annotation } from 'sinter';
import type { Annotated } from 'sinter/spi';
import { IfProfile, IfProperty, type PropertyCondition, UnlessProperty } from './annotations.js';
import { ConfigError } from './config.js';
import type { LoadedConfig } from './loaded-config.js';

/** Why the conditions on a bean switch it off, or `undefined` if it stays. Reasons name keys, never values. */
export function whySwitchedOff(bean: Annotated, config: LoadedConfig): string | undefined {
  for (const { value } of bean.getAll(IfProfile)) {
    const profiles = [value].flat();
    if (!profiles.every((profile) => typeof profile === 'string')) {
      throw new ConfigError("@IfProfile needs a profile or an array of them, as in IfProfile('dev')");
    }
    if (!profiles.some((profile) => profile === config.profile || config.profiles.includes(profile))) {
      return `@IfProfile: the profile is not ${profiles.join(' or ')}`;
    }
  }
  for (const condition of bean.getAll(IfProperty).map(longForm)) {
    if (!matches(condition, config)) return `@IfProperty: ${describe(condition, 'has another value', config)}`;
  }
  for (const condition of bean.getAll(UnlessProperty).map(longForm)) {
    if (matches(condition, config)) return `@UnlessProperty: ${describe(condition, 'has that value', config)}`;
  }
  return undefined;
}

function longForm({ type, value }: Annotation<string | PropertyCondition>): PropertyCondition {
  const condition = typeof value === 'string' ? { name: value } : value;
  if (condition?.name) return condition;
  throw new ConfigError(
    `@${type.name} needs a key, as in ${type.name}('mail.enabled') or ${type.name}({ name, value })`,
  );
}

function matches({ name, value = true, matchIfMissing = false }: PropertyCondition, config: LoadedConfig): boolean {
  const actual = config.read(
    { name },
    typeof value === 'boolean' ? Boolean : typeof value === 'number' ? Number : String,
  );
  return actual === undefined ? matchIfMissing : actual === value;
}

function describe({ name }: PropertyCondition, outcome: string, config: LoadedConfig): string {
  const origin = config.sourceOf(name);
  return origin === undefined ? `"${name}" is not set` : `"${name}" from ${origin} ${outcome}`;
}
