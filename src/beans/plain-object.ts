/** Stands for the class of an object that has none. */
export class PlainObject {}
