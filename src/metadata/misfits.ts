// Types only. A misfit is `never` where all is well, and otherwise a tuple that the compiler prints like a sentence.

/** The type of a checked argument. The compiler names it in the first lines of its message. */
export type Unless<Misfit, Accepted> = [Misfit] extends [never] ? Accepted : Misfit;

export type IsAny<T> = 0 extends 1 & T ? true : false;

export type ParametersOf<F> = F extends (...args: infer P) => unknown ? P : never;

type Rest<P> = P extends readonly [unknown?, ...infer R] ? R : P;

type FirstMisfit<Listed, P extends readonly unknown[], Position extends 0[]> = Listed extends readonly [
  infer Given,
  ...infer More,
]
  ? P extends readonly []
    ? [`there is no parameter ${Position['length']}, but the list gives`, Given]
    : [Given] extends [P[0]]
      ? FirstMisfit<More, Rest<P>, [...Position, 0]>
      : [`parameter ${Position['length']} needs`, P[0], 'but the list gives', Given]
  : Listed extends readonly []
    ? [`parameter ${Position['length']} needs`, P[0], 'but the list ends before it']
    : ['the parameters are', P, 'but the list gives', Listed];

/** Compares what a dependency list injects with the parameters `P`. */
export type ListMisfit<Listed, P extends readonly unknown[]> = [Listed] extends [P]
  ? never
  : FirstMisfit<Listed, P, [0]>;

/** Compares it with a field or a single parameter. */
export type ValueMisfit<Listed, Needed, Noun extends string = 'field'> = [Listed] extends [[Needed]]
  ? never
  : [`the ${Noun} needs`, Needed, 'but the list gives', Listed extends [infer Only] ? Only : Listed];

/** Matches any target. Its first two members let the compiler infer the parameters `P` even of a generic one. */
export type Target<T, P extends unknown[]> = (abstract new (...args: P) => unknown) | ((...args: P) => unknown) | T;
