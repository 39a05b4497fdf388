/**
 * A regular expression with Unicode properties, made on first use. As a literal it would cost a third of a millisecond
 * at import, since V8 builds its character sets while it parses the file.
 */
export function unicodePattern(source: string, flags = ''): () => RegExp {
  let pattern: RegExp | undefined;
  return () => (pattern ??= new RegExp(source, `${flags}u`));
}
