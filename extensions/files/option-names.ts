/** Throws unless `options` is an object with only `known` keys, since a misspelt option would silently do nothing. */
export function checkOptionNames(options: unknown, known: readonly string[], caller: string): void {
  const names = known.join(', ');
  if (typeof options !== 'object' || options === null || Array.isArray(options) || options instanceof URL) {
    throw new TypeError(`${caller}: the options must be an object, as in { ${names} }.`);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new TypeError(`${caller}: there is no option "${unknown}"; it takes ${names}.`);
}
