import type { Annotation } from '../metadata/annotation.js';
import type { MemberName } from '../metadata/declarations.js';
import type { Bean } from './bean.js';

/** One intercepted call. */
export interface InvocationContext {
  /** The instance. Around a constructor it is `undefined` until `proceed()` has returned. */
  readonly target: unknown;
  /** The method's name, or `'constructor'`, `'postConstruct'` or `'preDestroy'`. */
  readonly method: MemberName;
  /** Assign to it to change what the rest of the chain gets. */
  args: unknown[];
  /** The effective interceptor bindings of the method. */
  readonly bindings: readonly Annotation[];
  /** Shared by the interceptors of this call. */
  readonly data: Map<unknown, unknown>;
  /** The bean whose instance is the target. */
  readonly bean: Bean;
  /** Whether the method is declared `async`. */
  readonly async: boolean;
  /** Runs the rest of the chain and returns its result. It may be skipped, repeated, or called after an await. */
  proceed(): unknown;
}
