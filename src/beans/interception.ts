import type { Annotation } from '../metadata/annotation.js';
import type { Member } from '../metadata/elements.js';
import type { Point } from './point.js';

/** One link of a chain: a method of an interceptor, or a function if `method` is absent. */
export interface Advice {
  /** The position of its interceptor in `Interception.points`, or `OWN_ADVICE`. */
  readonly interceptor: number;
  readonly method: Member | undefined;
}

/** Stands for the bean itself, whose around-invoke methods come last. */
export const OWN_ADVICE = -1;

/** What wraps one method, the constructor or a lifecycle step, outermost first. */
export interface Chain {
  readonly advice: readonly Advice[];
  readonly bindings: readonly Annotation[];
}

/** Everything that intercepts one bean. */
export interface Interception {
  /** One for each interceptor, in call order. */
  readonly points: readonly Point[];
  readonly methods: ReadonlyMap<Member, Chain>;
  readonly aroundConstruct: Chain;
  readonly postConstruct: Chain;
  readonly preDestroy: Chain;
}
