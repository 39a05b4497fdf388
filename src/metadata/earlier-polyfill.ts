// Evaluated just before reflect-metadata, which overwrites any polyfill that the application has loaded.
const earlier =
  'getOwnMetadata' in Reflect && 'metadata' in Reflect ? Object.getOwnPropertyDescriptors(Reflect) : undefined;

/** Puts the application's own polyfill back as it was, if it had one. */
export function restoreEarlierPolyfill(): void {
  if (!earlier) return;
  for (const name of Object.getOwnPropertyNames(Reflect)) if (!(name in earlier)) Reflect.deleteProperty(Reflect, name);
  Object.defineProperties(Reflect, earlier);
}
