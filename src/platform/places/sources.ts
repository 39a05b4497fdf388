// Leads from a position in running code to the file that was written.
import type { SourceMap } from 'node:module';
import type { Place } from '../../errors/place.js';
import type { Position, Script } from './inspector.js';

/** A line of a written file. The first is 0. */
export interface SourceLine {
  readonly path: string;
  readonly line: number;
}

interface LoadedMap {
  readonly map: SourceMap;
  /** What the names of its sources are relative to. */
  readonly base: string;
}

const maps = new WeakMap<Script, LoadedMap | undefined>();

/** Takes a path as it is. Throws for the URL of anything but a file. */
export function toPath(name: string): string {
  return /^[a-z][\w+.-]+:/i.test(name) ? process.getBuiltinModule('node:url').fileURLToPath(name) : name;
}

export function toUrl(name: string): string {
  return /^[a-z][\w+.-]+:/i.test(name) ? name : process.getBuiltinModule('node:url').pathToFileURL(name).href;
}

export function readText(path: string): string | undefined {
  try {
    return process.getBuiltinModule('node:fs').readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

function loadMap({ url, sourceMapURL }: Script): LoadedMap | undefined {
  if (!sourceMapURL) return undefined;
  const inline = /^data:[^,]*;base64,/.exec(sourceMapURL)?.[0];
  const base = toUrl(inline ? url : new URL(sourceMapURL, toUrl(url)).href);
  const text = inline ? Buffer.from(sourceMapURL.slice(inline.length), 'base64').toString() : readText(toPath(base));
  if (text === undefined) return undefined;
  return { map: new (process.getBuiltinModule('node:module').SourceMap)(JSON.parse(text)), base };
}

function resolveSource({ map, base }: LoadedMap, source: string): string {
  const paths = process.getBuiltinModule('node:path');
  // webpack names a source by the package, and by its path from the folder that was built.
  const bundled = /^webpack:\/\/[^/]*\/(.*)/.exec(source)?.[1];
  if (bundled !== undefined) return paths.resolve(bundled);
  return paths.resolve(paths.dirname(toPath(base)), toPath(map.payload.sourceRoot || '.'), toPath(source));
}

function isInLibrary(path: string): boolean {
  return /(?:^|[\\/])node_modules[\\/]/.test(path);
}

export function sourceLineOf({ script, line, column }: Position): SourceLine | undefined {
  if (!maps.has(script)) maps.set(script, loadMap(script));
  const loaded = maps.get(script);
  const running = { path: toPath(script.url), line };
  if (!loaded) return process.getBuiltinModule('node:path').isAbsolute(running.path) ? running : undefined;
  const entry = loaded.map.findEntry(line, column);
  if (!('originalSource' in entry) || entry.originalSource === undefined) return undefined;
  const path = resolveSource(loaded, entry.originalSource);
  // Many packages ship maps without their sources, and an editor could not open those.
  const isMissing = isInLibrary(running.path) && !process.getBuiltinModule('node:fs').existsSync(path);
  return isMissing ? running : { path, line: entry.originalLine };
}

export function toPlace({ path, line }: SourceLine): Place {
  const paths = process.getBuiltinModule('node:path');
  const inside = paths.relative(process.cwd(), path);
  return { file: inside.startsWith(`..${paths.sep}`) || paths.isAbsolute(inside) ? path : inside, line: line + 1 };
}
