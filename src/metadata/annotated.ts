import type { Annotation, AnnotationType } from './annotation.js';
import type { MemberName } from './declarations.js';
import type { Class } from './types.js';

/** Anything that bears annotations. Metadata is immutable: configurators make changed copies. */
export interface Annotated {
  /** Every annotation that it bears. */
  readonly annotations: readonly Annotation[];
  /** Whether it bears an annotation of this type. */
  has(type: AnnotationType): boolean;
  /** The first annotation of this type, or `undefined`. */
  get<V>(type: AnnotationType<V>): Annotation<V> | undefined;
  /** Every annotation of this type, in the order written. */
  getAll<V>(type: AnnotationType<V>): readonly Annotation<V>[];
}

/** A parameter. An entry of a dependency list appears here as `Inject`, beside the annotations given with it. */
export interface AnnotatedParameter extends Annotated {
  /** Counted from 0. */
  readonly position: number;
}

/** A field, accessor or method. */
export interface AnnotatedMember extends Annotated {
  /** Its key. That of a private member starts with `#`. */
  readonly name: MemberName;
  /** Whether it belongs to the class, and not to its instances. */
  readonly static: boolean;
  /** The class that declares it, which may be a base class. */
  readonly declaringClass: Class;
}

/** A field or an accessor. */
export type AnnotatedField = AnnotatedMember;

/** A method. */
export interface AnnotatedMethod extends AnnotatedMember {
  /** Its parameters, in order. */
  readonly parameters: readonly AnnotatedParameter[];
  /** Whether it is declared `async`, or bears `Async`. */
  readonly async: boolean;
}

/** A class as the container sees it, with what it inherits. */
export interface AnnotatedType<T = unknown> extends Annotated {
  /** The class that it describes. */
  readonly class: Class<T>;
  /** Set on a further, independent type that an extension added for the class. */
  readonly id: string | undefined;
  /** The constructor's. */
  readonly parameters: readonly AnnotatedParameter[];
  /** Annotated fields only, since JavaScript cannot list the others. */
  readonly fields: readonly AnnotatedField[];
  /** Every method, annotated or not, those of base classes first. */
  readonly methods: readonly AnnotatedMethod[];
}
