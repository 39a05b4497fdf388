import type { PlaceModel } from '../../model/types.js';

/** In the form that terminals and editors open. */
export function formatPlace(place: PlaceModel | undefined): string {
  return place === undefined ? '' : `${place.file}:${place.line}`;
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(2)} s`;
  return `${milliseconds.toFixed(milliseconds < 10 ? 2 : 0)} ms`;
}

export function formatTime(epoch: number): string {
  return new Date(epoch).toLocaleTimeString(undefined, { hourCycle: 'h23' });
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** True if each word of the search occurs in one of the texts, whatever its case. */
export function matches(search: string | null, texts: readonly string[]): boolean {
  const haystack = texts.join(' ').toLowerCase();
  return (search ?? '')
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}

const SCOPE_TONES = new Map([
  ['ApplicationScoped', 'blue'],
  ['Singleton', 'violet'],
  ['RequestScoped', 'green'],
  ['Dependent', 'grey'],
]);

/** The class that colours a scope, the same in every view. */
export function toneOf(scope: string): string {
  return `tone-${SCOPE_TONES.get(scope) ?? 'amber'}`;
}

/** Interceptors without a class go by their binding, as in `@Timed`, and would otherwise lead every list. */
const collator = new Intl.Collator(undefined, { numeric: true, ignorePunctuation: true });

export function byName(a: string, b: string): number {
  return collator.compare(a, b);
}

/** Files each item under each of its keys, in order. */
export function groupBy<T>(items: Iterable<T>, keysOf: (item: T) => Iterable<string>): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    for (const key of new Set(keysOf(item))) {
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)!.push(item);
    }
  }
  return groups;
}
