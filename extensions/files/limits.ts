/** The largest file that is read, and the longest text that expressions may expand to. */
export const MAX_SIZE = 10 * 1024 * 1024;

/** How deep mappings, lists, elements and expressions may nest. */
export const MAX_DEPTH = 100;

/** The reason given for a file that nests deeper than {@link MAX_DEPTH}. */
export const TOO_DEEP = `nesting goes deeper than the limit of ${MAX_DEPTH} levels; flatten the structure`;
