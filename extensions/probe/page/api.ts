import { useEffect, useState } from 'preact/hooks';
import type { Activity } from '../protocol.js';
import { data } from './data.js';

const POLL_INTERVAL = 1000;

/** Asks the server, wherever the page is mounted. */
export async function ask<T>(path: string): Promise<T> {
  const response = await fetch(`${location.pathname.replace(/\/$/, '')}/api/${path}`);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

export interface Feed {
  readonly activity?: Activity;
  readonly connected: boolean;
}

/** Follows the running container, and reloads the page when the application has restarted. */
export function useFeed(paused: boolean): Feed {
  const [feed, setFeed] = useState<Feed>({ connected: true });
  useEffect(() => {
    if (data.live === undefined || paused) return undefined;
    let stopped = false;
    const poll = async (): Promise<void> => {
      if (stopped) return;
      const activity = await ask<Activity>('activity').catch(() => undefined);
      if (stopped) return;
      if (activity !== undefined && activity.boot !== data.live?.boot) return location.reload();
      setFeed((last) => ({ activity: activity ?? last.activity, connected: activity !== undefined }));
      setTimeout(() => void poll(), POLL_INTERVAL);
    };
    void poll();
    return () => {
      stopped = true;
    };
  }, [paused]);
  return feed;
}
