// A deployment as plain JSON, shared by Probe and the command. Not public.
// Probe's page imports these types too, so this file imports nothing.

/** A whole deployment as plain data. Its parts refer to each other by `id`. */
export interface DeploymentModel {
  readonly problems: readonly ProblemModel[];
  readonly warnings: readonly ProblemModel[];
  readonly beans: readonly BeanModel[];
  /** Classes and beans that take no part in resolution. */
  readonly exclusions: readonly { readonly subject: string; readonly reason: string; readonly place?: PlaceModel }[];
  /** In delivery order. */
  readonly observers: readonly ObserverModel[];
  readonly extensions: readonly ExtensionModel[];
  /** Milliseconds that boot took. */
  readonly bootDuration: number;
}

/** A line of source code. The path is relative to the working directory if the file is inside it. */
export interface PlaceModel {
  readonly file: string;
  readonly line: number;
}

/** Where something comes from, as far as that is known. */
export interface OriginModel {
  readonly place?: PlaceModel;
  /** The module of `Bootstrap.use` that it came with. */
  readonly module?: string;
}

/** One reason why boot fails, or a warning. */
export interface ProblemModel {
  readonly code: string;
  readonly message: string;
  /** The places that the message gives. */
  readonly places: readonly (PlaceModel & { readonly subject: string })[];
  /** The beans that it is about. */
  readonly beans: readonly string[];
}

/** An enabled bean, interceptor or decorator. */
export interface BeanModel extends OriginModel {
  /** Its name as messages give it, with a number where two are alike. The same on every boot. */
  readonly id: string;
  readonly kind: string;
  readonly scope: string;
  readonly types: readonly string[];
  readonly qualifiers: readonly string[];
  readonly stereotypes: readonly string[];
  readonly name?: string;
  readonly alternative: boolean;
  readonly priority?: number;
  /** The extension that added it, or that it is. */
  readonly source?: string;
  /** For a producer, the bean that declares it. */
  readonly declaredBy?: string;
  readonly injectionPoints: readonly InjectionPointModel[];
  /** Outermost first. */
  readonly interceptors: readonly string[];
  /** Outermost first. */
  readonly decorators: readonly string[];
  readonly provenance: readonly ChangeModel[];
}

/** Something that a bean needs. */
export interface InjectionPointModel {
  /** The field or parameter. */
  readonly site: string;
  /** A `DependencyKind`, or `delegate`. */
  readonly kind: string;
  readonly type: string;
  readonly qualifiers: readonly string[];
  /** The beans that it resolved to. */
  readonly resolved: readonly string[];
  /** The names of further beans that it resolved to, which belong to a parent container. */
  readonly inherited?: readonly string[];
  /** For an emitter, the observers that its events may reach. */
  readonly observers?: readonly string[];
  /** Set when it needs exactly one bean and has none or several. */
  readonly fault?: 'unsatisfied' | 'ambiguous';
}

/** An observer method, or a synthetic observer. */
export interface ObserverModel extends OriginModel {
  readonly id: string;
  readonly bean?: string;
  /** The extension that added it. */
  readonly source?: string;
  readonly types: readonly string[];
  readonly qualifiers: readonly string[];
  readonly priority: number;
  readonly async: boolean;
  readonly reception: string;
  readonly provenance: readonly ChangeModel[];
}

/** An extension, and what it did. */
export interface ExtensionModel extends OriginModel {
  readonly name: string;
  /** Milliseconds spent in its lifecycle observers. */
  readonly duration: number;
  readonly changes: readonly ChangeModel[];
}

/** One thing that an extension did to a type, bean or observer. */
export interface ChangeModel {
  readonly extension: string;
  readonly event: string;
  readonly action: string;
  readonly subject: string;
  readonly reason?: string;
}
