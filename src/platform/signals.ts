const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
type Signal = (typeof SIGNALS)[number];

/** What a shell reports for a process that the signal ended. */
const EXIT_CODES: Record<Signal, number> = { SIGINT: 130, SIGTERM: 143 };
/** npm and watchers pass on a Ctrl-C that the terminal has sent already. A signal this soon is taken for that echo. */
const ECHO_TIME = 1000;

// Shared, so that the process ends only once every container that asked has closed.
const closers = new Set<() => Promise<boolean>>();
let state: 'listening' | 'closing' | 'impatient' = 'listening';

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, onSignal);
}

/** It stays on while containers close: signal-exit and its like end the process once they are the last listeners. */
function onSignal(signal: Signal): void {
  if (state === 'impatient') return forceExit(signal);
  if (state === 'closing') return;
  state = 'closing';
  // An echo that waited behind a blocking hook is delivered before the immediate.
  setTimeout(() => setImmediate(() => (state = 'impatient')), ECHO_TIME).unref();
  void closeAll().then((clean) => process.exit(clean ? 0 : 1));
}

async function closeAll(): Promise<boolean> {
  const results: boolean[] = [];
  // More containers may boot meanwhile.
  while (closers.size > 0) {
    const closing = [...closers];
    closers.clear();
    results.push(...(await Promise.all(closing.map((close) => close()))));
  }
  return !results.includes(false);
}

function forceExit(signal: Signal): void {
  stopListening();
  // Dying of the signal tells the parent why, but another listener would catch it.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  process.exit(EXIT_CODES[signal]);
}

/** Calls `close` on SIGINT or SIGTERM and then ends the process. Returns a function that takes `close` back. */
export function closeOnSignals(close: () => Promise<boolean>): () => void {
  if (closers.size === 0 && state === 'listening') for (const signal of SIGNALS) process.on(signal, onSignal);
  closers.add(close);
  return () => {
    closers.delete(close);
    if (closers.size === 0 && state === 'listening') stopListening();
  };
}
