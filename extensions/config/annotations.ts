import { annotation, type AnnotationFactory, qualifier } from 'sinter';

/** The value of `ConfigProperty`. */
export interface ConfigPropertyOptions {
  /** The key, such as `db.max-size`. */
  readonly name: string;
  /** Used when no source has the key. Text is converted, and any other value is injected as it is. Default: none. */
  readonly defaultValue?: unknown;
}

/** The long form of the value of `IfProperty` and `UnlessProperty`. */
export interface PropertyCondition {
  /** The key. */
  readonly name: string;
  /** What the setting must equal, after conversion to this value's type. Default: `true`. */
  readonly value?: string | number | boolean;
  /** Whether a key that is not set counts as equal. Default: `false`. */
  readonly matchIfMissing?: boolean;
}

const requires = 'config';

/** Injects a setting, converted to the injection point's type. */
export const ConfigProperty: AnnotationFactory<ConfigPropertyOptions> = qualifier('ConfigProperty', {
  // One bean per type serves every key. It also keeps the default, which may be a secret, out of printed qualifiers.
  nonbinding: ['name', 'defaultValue'],
  // Without a key such a bean has no value to give to all(String).
  explicit: true,
  requires,
});

/** Keeps a bean or producer only if a setting equals a value. Given a key alone, that value is `true`. */
export const IfProperty: AnnotationFactory<string | PropertyCondition> = annotation('IfProperty', {
  repeatable: true,
  requires,
});

/** Keeps a bean or producer exactly when `IfProperty` with the same value would not. */
export const UnlessProperty: AnnotationFactory<string | PropertyCondition> = annotation('UnlessProperty', {
  repeatable: true,
  requires,
});

/** Keeps a bean or producer only while a profile is active, or one of several. */
export const IfProfile: AnnotationFactory<string | readonly string[]> = annotation('IfProfile', { requires });
