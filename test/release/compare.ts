// What it means for today's output to keep the promise of a recorded one. Messages and JSON may gain details.
import assert from 'node:assert/strict';
import type { Promised } from './consumer.js';

const wordsOf = (line: string) => line.match(/[\w@#]+/g) ?? [];

/** Whether each of `wanted` has a match in `found`, in the same order. */
function inOrder<T>(wanted: T[], found: T[], matches: (wanted: T, found: T) => boolean): boolean {
  let next = 0;
  for (const item of found) if (next < wanted.length && matches(wanted[next], item)) next++;
  return next === wanted.length;
}

/** The indented details of a report may be reworded, but for the name of the bean that is chosen. */
function headlinesOf(text: string): string[][] {
  const lines = text.split('\n').map((line) => /^(?! {3}).*|^ +chosen +\S+/.exec(line)?.[0] ?? '');
  return lines.map(wordsOf).filter((words) => words.length > 0);
}

function keepsHeadlines(today: string, recorded: string): void {
  const extendsLine = (wanted: string[], found: string[]) => inOrder(wanted, found, Object.is);
  const kept = inOrder(headlinesOf(recorded), today.split('\n').map(wordsOf), extendsLine);
  assert.ok(kept, `A headline is lost. Release 1.0 printed:\n${recorded}\nToday:\n${today}`);
}

function keepsMembers(today: any, recorded: any, path: string): void {
  if (path.endsWith('.message')) return keepsHeadlines(today, recorded);
  if (typeof recorded !== 'object' || recorded === null) return assert.equal(today, recorded, `${path} has changed`);
  assert.equal(typeof today, 'object', `${path} is lost`);
  if (Array.isArray(recorded)) assert.equal(today.length, recorded.length, `${path} has another length`);
  for (const [key, value] of Object.entries(recorded)) keepsMembers(today[key], value, `${path}.${key}`);
}

function keepsFlags(today: string, recorded: string): void {
  const offered = (help: string): string[] => help.match(/(?<= )--?[a-z]+|^ {2}[a-z]+(?= <module>)/gm) ?? [];
  assert.deepEqual(
    offered(recorded).filter((word) => !offered(today).includes(word)),
    [],
  );
}

export const compare: Record<Promised, (today: string, recorded: string) => void> = {
  text: (today, recorded) => assert.equal(today, recorded),
  headlines: keepsHeadlines,
  json: (today, recorded) => keepsMembers(JSON.parse(today), JSON.parse(recorded), 'output'),
  flags: keepsFlags,
  version: (today) => assert.match(today, /^1\.\d+\.\d+\n$/),
};
