import { type InjectionPoint, SinterError, type Type, type ValueOf } from 'sinter';

/** A setting is missing or cannot be converted. The message names the key and its source, never the value. */
export class ConfigError extends SinterError {
  override readonly name: string = 'ConfigError';
  readonly code = 'CONFIG';
}

/** Inject this for the application's settings, as they were at boot. */
export abstract class Config {
  /** The active profile, if there is one. Several are joined with commas, as in `dev,eu`. */
  abstract readonly profile: string | undefined;
  /** A setting, converted to `type` (default: `String`). Throws `ConfigError` if it is missing or unconvertible. */
  abstract get(name: string): string;
  /** A setting, converted to `type`. */
  abstract get<K extends Type>(name: string, type: K): ValueOf<K>;
  /** As `get`, but a missing setting gives `undefined`. */
  abstract getOptional(name: string): string | undefined;
  /** A setting, converted to `type`, or `undefined` if it is missing. */
  abstract getOptional<K extends Type>(name: string, type: K): ValueOf<K> | undefined;
  /** Where the setting in force comes from, such as `app.yaml:12`, or `undefined` if it is not set. */
  abstract sourceOf(name: string): string | undefined;
  /**
   * The keys of every source, as spelled there but for an active profile's `%profile.` prefix. Other profiles' are left out.
   * Given an injection point, the keys that it reads, set or not.
   */
  abstract keys(point?: InjectionPoint): string[];
}
