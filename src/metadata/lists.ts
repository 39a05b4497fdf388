/** The empty list. Most lists of most beans are empty, and sharing one keeps boot cheap. */
export const NONE: readonly never[] = Object.freeze([]);
