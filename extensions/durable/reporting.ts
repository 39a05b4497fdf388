import { inspect } from 'node:util';

/** Tells `onError` that `activity` goes wrong. */
export type Report = (activity: string, cause: unknown) => void;

const QUIET_PERIOD = 60_000;

/** What a thrown value says. Node gives a refused connection to several addresses a code, but no message. */
export function messageOf(thrown: unknown): string {
  const { message, code } = Object(thrown) as { message?: unknown; code?: unknown };
  const text = [message, code, thrown].find((part) => typeof part === 'string' && part !== '');
  return (text as string | undefined) ?? inspect(thrown);
}

/** An outage fails every poll and every reconnection, so each message is passed on only once a minute. */
export function throttled(reportError: (error: Error) => void): Report {
  const recent = new Set<string>();
  let since = 0;
  return (activity, cause) => {
    if (performance.now() - since > QUIET_PERIOD) {
      recent.clear();
      since = performance.now();
    }
    const message = `${activity}: ${messageOf(cause)}`;
    if (recent.has(message)) return;
    recent.add(message);
    reportError(new Error(message, { cause }));
  };
}
