/** Whether it is a native promise of any realm. Under Jest, those of Node's own modules belong to another. */
export function isPromise(value: unknown): value is Promise<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof Object) return value instanceof Promise;
  return Object.prototype.toString.call(value) === '[object Promise]';
}
