import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The browser that tests drive, or undefined on a machine without it. */
export const chromiumPath =
  process.env.CHROMIUM_PATH ??
  process.env.PATH?.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
