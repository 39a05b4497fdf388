/** The empty list. Most lists of most beans are empty, and sharing one keeps boot cheap. */
export const NONE: readonly never[] = Object.freeze([]);

/** Adds to the list under `key`, unless that already ends with the value. */
export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const values = map.get(key);
  if (!values) map.set(key, [value]);
  else if (values.at(-1) !== value) values.push(value);
}
