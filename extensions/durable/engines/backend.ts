import type * as BullMQ from 'bullmq';

/** What a container tells the engine that it opens. */
export interface Needs {
  /** How many queues it will work on. */
  readonly workers: number;
  /** Milliseconds to wait for a server. */
  readonly timeout: number;
  readonly onError: (error: unknown) => void;
}

/** BullMQ, and what it needs to reach its store. */
export interface Link {
  readonly bullmq: typeof BullMQ;
  /** Both are typed as for Redis. BullMQ's queues and workers are the same on every backend. */
  readonly connection: BullMQ.ConnectionOptions;
  readonly factory: BullMQ.BackendFactory<BullMQ.RedisQueueBackend>;
  /** Whether one command for several events is cheaper than one for each. */
  readonly prefersBatches: boolean;
  /** Throws or rejects if the store is known to be out of reach, so that no command queues up for later. */
  check(): Promise<void> | undefined;
  close(): Promise<void>;
}

/** An open engine. */
export interface Backend extends Link, Pick<Needs, 'onError'> {
  readonly namespace: string;
  readonly lockDuration: number;
}

/** The store cannot be used yet, though nothing has gone wrong. */
export class StillConnecting extends Error {}

export const DEFAULT_NAMESPACE = 'sinter';

/** The separator is in no name, so that two pairs never give one queue. */
export function queueName({ namespace }: Backend, observer: string): string {
  return `${namespace}+${observer}`;
}
