import type { Place } from '../errors/place.js';
import type { Problem } from '../errors/problem.js';
import type { AnnotationLike } from '../metadata/annotation.js';
import type { Class, Type, TypeRef } from '../metadata/types.js';
import type { Bean, InjectionPoint } from './bean.js';
import type { ObserverMethod } from './observer.js';

export type { Place };

/** Something that an extension did. */
export interface Change {
  /** The extension's name. */
  readonly extension: string;
  /** The name of the lifecycle event. */
  readonly event: string;
  /** What it did to the subject. */
  readonly action: 'added' | 'changed' | 'vetoed';
  /** The type, bean, observer or injection point, as messages name it. */
  readonly subject: string;
  /** What it gave as the reason for a veto. */
  readonly reason: string | undefined;
}

/** An extension's part in a boot. */
export interface ExtensionSummary {
  /** The name given to `defineExtension`, or that of its class. */
  readonly name: string;
  /** Milliseconds spent in its set-up and its lifecycle observers. */
  readonly duration: number;
  /** What it did, in order. */
  readonly changes: readonly Change[];
}

/** A class or bean that takes no part in resolution. */
export interface Exclusion {
  /** The class or bean, as messages name it. */
  readonly subject: string;
  /** The types that it would have had. */
  readonly types: readonly Type[];
  /** Reads on from the subject, as in `is an alternative that nothing selects`. */
  readonly reason: string;
}

/** Something that is legal, but probably not meant. */
export interface Warning {
  /** The kind of warning. Later releases may add codes. */
  readonly code:
    | 'UNOBSERVED_EVENT'
    | 'NEVER_NOTIFIED'
    | 'NOT_ENABLED'
    | 'MISSING_CONTEXT'
    | 'HIDDEN_METHOD'
    | 'NO_EFFECT'
    | 'SCAN'
    | 'EXTENSION';
  /** The whole text, for people to read. */
  readonly message: string;
  /** The places that the message gives, as for a `Problem`. */
  readonly places?: Problem['places'];
}

/** A read-only view of what a boot found, whether or not it succeeded. */
export interface Deployment {
  /** What fails the boot. It is empty for a sound application. */
  readonly problems: readonly Problem[];
  /** What is legal, but probably not meant. */
  readonly warnings: readonly Warning[];
  /** The enabled beans, interceptors and decorators among them, in the order added. */
  readonly beans: readonly Bean[];
  /** In the order of delivery. */
  readonly observers: readonly ObserverMethod[];
  /** What each extension did. */
  readonly extensions: readonly ExtensionSummary[];
  /** What takes no part in resolution, and why. */
  readonly exclusions: readonly Exclusion[];
  /** Every type that a bean, an exclusion, an injection point or an observer mentions. */
  readonly types: readonly Type[];
  /** Milliseconds from the start of boot to the end of validation. */
  readonly duration: number;
  /** What extensions did to a class, a bean (its class included) or an observer, in order. */
  provenance(subject: Class | Bean | ObserverMethod): readonly Change[];
  /** Which bean a lookup gives, why each other candidate loses, and what intercepts and decorates the winner. */
  explain(type: TypeRef, ...qualifiers: readonly AnnotationLike[]): string;
  /** The beans that an injection point gets: none if unsatisfied or an emitter, several if ambiguous or `all`. */
  resolve(point: InjectionPoint): readonly Bean[];
  /** The enabled interceptors that apply to any part of the bean, in call order. */
  interceptorsOf(bean: Bean): readonly Bean[];
  /** The enabled decorators of the bean, in call order. */
  decoratorsOf(bean: Bean): readonly Bean[];
  /** Where something is in the source, if the platform can tell. What an extension made without a class is where that is. */
  placeOf?(subject: Class | Bean | ObserverMethod | InjectionPoint | ExtensionSummary | Exclusion): Place | undefined;
  /** The name of the module of `Bootstrap.use` that something came with. */
  moduleOf?(subject: Bean | ObserverMethod | ExtensionSummary): string | undefined;
  /** The enabled beans that a problem or a warning of this deployment is about. */
  beansOf?(problem: Problem | Warning): readonly Bean[];
  /** The observers that the events of an injected `Emitter` may reach. For any other point, none. */
  observersOf?(point: InjectionPoint): readonly ObserverMethod[];
  /** Whether a point that needs one bean has none, or several. */
  faultOf?(point: InjectionPoint): 'unsatisfied' | 'ambiguous' | undefined;
}
