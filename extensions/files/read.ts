import { closeSync, openSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkOptionNames } from 'sinter/spi';
import { decode } from './decode.js';
import { FileError } from './file-error.js';
import { MAX_SIZE } from './limits.js';
import { TextFile } from './text-file.js';

const CHUNK_SIZE = 64 * 1024;

/** A file, and how to read it. */
export interface FileOptions {
  /** A path, relative to the working directory, or a `file:` URL. */
  readonly path: string | URL;
  /** Whether the file may be absent. Default: `false`. */
  readonly optional?: boolean;
  /** The encoding of a file that is not Unicode and declares none. Default: `'windows-1252'`. */
  readonly encoding?: string;
}

/**
 * Checks the `files` option of the extension `owner`, and gives each file in its long form, with a plain path.
 * `ownOptions` are those that the extension adds to `FileOptions`.
 */
export function listFiles<T extends FileOptions>(
  owner: string,
  files: readonly (string | URL | T)[],
  ownOptions: readonly string[] = [],
): (Partial<T> & { readonly path: string })[] {
  const misuse = `${owner}: "files" must be an array of paths, file: URLs or { path } objects`;
  if (!Array.isArray(files)) throw new TypeError(misuse);
  return files.map((file: string | URL | T) => {
    const options = (typeof file === 'string' || file instanceof URL ? { path: file } : { ...file }) as Partial<T>;
    const { path } = options;
    if (typeof path !== 'string' && !(path instanceof URL)) throw new TypeError(misuse);
    checkOptionNames(options, ['path', 'optional', 'encoding', ...ownOptions], `${owner}, in "files"`);
    return { ...options, path: path instanceof URL || path.startsWith('file:') ? fileURLToPath(path) : path };
  });
}

/** Reads and decodes a file. An optional file that is absent reads as an empty one. */
export function readTextFile({ path, optional, encoding }: FileOptions & { path: string }): TextFile {
  let bytes: Buffer;
  try {
    bytes = readBounded(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' && optional) return new TextFile(path, '');
    throw new FileError({ file: path }, whyUnreadable(code, path));
  }
  if (bytes.length > MAX_SIZE) {
    throw new FileError({ file: path }, 'the file is larger than the limit of 10 MB; split it into several');
  }
  return new TextFile(path, decode(bytes, path, encoding));
}

/** Stops just past the limit, which also bounds pipes and devices, whose size is unknown. */
function readBounded(path: string): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const chunks: Buffer[] = [];
    for (let size = 0; size <= MAX_SIZE;) {
      const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
      const length = readSync(descriptor, chunk);
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
      size += length;
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(descriptor);
  }
}

function whyUnreadable(code: string | undefined, path: string): string {
  if (code === 'EISDIR') return 'this is a folder; name the files in it';
  if (code !== 'ENOENT') return `the file cannot be read (${code})`;
  return `the file does not exist (looked for ${resolve(path)}); correct the path, or list it as { path, optional: true }`;
}
