export function formatDuration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(2)} s`;
  return `${milliseconds.toFixed(milliseconds < 10 ? 2 : 0)} ms`;
}

export function formatTime(epoch: number): string {
  return new Date(epoch).toLocaleTimeString(undefined, { hourCycle: 'h23' });
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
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
