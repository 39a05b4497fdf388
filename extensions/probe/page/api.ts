import { useEffect, useState } from 'preact/hooks';
import { data } from './data.js';

const POLL_INTERVAL = 1000;

/** Asks the server, wherever the page is mounted. */
export async function ask<T>(path: string): Promise<T> {
  const response = await fetch(`${location.pathname.replace(/\/$/, '')}/api/${path}`);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

export interface Polled<T> {
  /** The latest answer. */
  readonly value?: T;
  readonly connected: boolean;
}

/** Keeps asking a running container, one question at a time. */
export function usePoll<T>(path: string, paused: boolean | undefined): Polled<T> {
  const [polled, setPolled] = useState<Polled<T>>({ connected: true });
  useEffect(() => {
    if (data.live === undefined || paused) return undefined;
    let stopped = false;
    const poll = async (): Promise<void> => {
      if (stopped) return;
      const value = await ask<T>(path).catch(() => undefined);
      if (stopped) return;
      setPolled((last) => ({ value: value ?? last.value, connected: value !== undefined }));
      setTimeout(() => void poll(), POLL_INTERVAL);
    };
    void poll();
    return () => {
      stopped = true;
    };
  }, [path, paused]);
  return polled;
}
