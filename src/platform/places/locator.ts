import type { Locate, Locator, Place } from '../../errors/place.js';
import { findClassLine, findMemberLine } from './declarations.js';
import { positionOf, scriptAt } from './inspector.js';
import { readText, sourceLineOf, toPath, toPlace, toUrl, type SourceLine } from './sources.js';

const starts = new WeakMap<Function, SourceLine | undefined>();
/** The file that was read last, since questions about one file come together. */
let lastRead: { readonly path: string; readonly lines: WeakRef<string[]> } | undefined;

/** A broken source map, or code that came from no file, must not cost a report the rest of what it says. */
function attempt(find: () => SourceLine | undefined): Place | undefined {
  try {
    const found = find();
    return found && toPlace(found);
  } catch {
    return undefined;
  }
}

function linesOf(path: string): string[] {
  const lines = (lastRead?.path === path && lastRead.lines.deref()) || (readText(path)?.split('\n') ?? []);
  lastRead = { path, lines: new WeakRef(lines) };
  return lines;
}

function startOf(subject: Function): SourceLine | undefined {
  if (starts.has(subject)) return starts.get(subject);
  const position = positionOf(subject);
  let start = position && sourceLineOf(position);
  if (start && /^class\b/.test(Function.prototype.toString.call(subject)))
    start = { path: start.path, line: findClassLine(linesOf(start.path), start.line) };
  starts.set(subject, start);
  return start;
}

function findDeclaration(...[owner, member]: Parameters<Locator['declarationOf']>): SourceLine | undefined {
  const head = startOf(owner);
  if (!head || !member) return head;
  const line = findMemberLine(linesOf(head.path), head.line, member.name);
  if (line !== undefined) return { path: head.path, line };
  // A method in another file is a wrapper that some decorator put there.
  const method = member.method && startOf(member.method);
  return method?.path === head.path ? method : head;
}

/** Runs `work` with another value for a setting of `Error`, unless that is frozen. */
function withSetting<T>(name: keyof ErrorConstructor, value: unknown, work: () => T): T {
  const before: unknown = Error[name];
  Reflect.set(Error, name, value);
  try {
    return work();
  } finally {
    Reflect.set(Error, name, before);
  }
}

function readCall(holder: { stack?: unknown }): SourceLine | undefined {
  const raw = (_error: unknown, frames: unknown): unknown => frames;
  const stack = withSetting('prepareStackTrace', raw, () => holder.stack);
  if (typeof stack === 'string') {
    // Whoever wrote this text has applied the source maps.
    const [, file, line] = /^\s+at (?:.*? \()?(.+):(\d+):\d+\)?$/m.exec(stack) ?? [];
    return file === undefined ? undefined : { path: toPath(file), line: Number(line) - 1 };
  }
  const [frame] = stack as NodeJS.CallSite[];
  const file = frame?.getFileName();
  const script = file && scriptAt(toUrl(file));
  if (!script) return undefined;
  return sourceLineOf({ script, line: frame!.getLineNumber()! - 1, column: frame!.getColumnNumber()! - 1 });
}

const nodeLocator: Locator = {
  callOf(callee): Locate {
    const holder = {};
    withSetting('stackTraceLimit', 1, () => Error.captureStackTrace(holder, callee));
    return () => attempt(() => readCall(holder));
  },
  declarationOf: (owner, member) => attempt(() => findDeclaration(owner, member)),
};

/** Bun has no such inspector, and Deno would stop to ask its user for permissions. */
export const locator = (process.versions.bun ?? process.versions.deno) ? undefined : nodeLocator;
