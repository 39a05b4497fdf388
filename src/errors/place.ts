/** A line of source code. */
export interface Place {
  /** Relative to the working directory if the file is inside it, and otherwise absolute. */
  readonly file: string;
  /** The first is 1. */
  readonly line: number;
}

/** Works a place out, which is slow, so it waits until a message needs it. */
export type Locate = () => Place | undefined;

/** Finds things in the source. Not every platform has one. */
export interface Locator {
  /** Remembers where the running function `callee` was called from. That takes some microseconds. */
  callOf(callee: Function): Locate;
  /** Where a function or class is declared, or one of the members of that class. */
  declarationOf(owner: Function, member?: { readonly name: string; readonly method?: Function }): Place | undefined;
}
