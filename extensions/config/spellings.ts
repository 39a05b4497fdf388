const WORD_BOUNDARY = /(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu;

/** The names a key may go by, best first: `db.maxSize`, `db_maxSize`, `DB_MAXSIZE` and `DB_MAX_SIZE`. */
export function spellingsOf(key: string): string[] {
  const underscored = key.replace(/[^\p{L}\p{N}_]/gu, '_');
  const capitals = underscored.toUpperCase();
  const words = underscored === capitals ? capitals : underscored.replace(WORD_BOUNDARY, '_').toUpperCase();
  return [...new Set([key, underscored, capitals, words])];
}

/** The name to advise for a key in the environment. */
export function variableFor(key: string): string {
  return spellingsOf(key).at(-1)!;
}

/** What `maxSize`, `max-size` and `max_size` have in common. */
export function looseForm(key: string): string {
  return key.toLowerCase().replace(/[-_]/g, '');
}

/** The key of a member of the object at `parent`, which is empty at the top level. */
export function memberKey(parent: string, name: string): string {
  return parent === '' ? name : `${parent}.${name}`;
}
