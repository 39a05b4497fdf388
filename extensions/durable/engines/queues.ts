import type { JobsOptions, Queue } from 'bullmq';
import { briefly, keepTrying } from '../waiting.js';
import { queueName, type Backend } from './backend.js';

/** A message under its event's id. BullMQ ignores a second one while it still has the first. */
export interface Entry {
  readonly id: string;
  readonly message: unknown;
}

const JOB_NAME = 'event';

/** The worker decides on retries, so a relay needs to know nothing of the observer, and a change applies at once. */
const JOB_OPTIONS: JobsOptions = {
  attempts: 2 ** 31 - 1,
  backoff: { type: 'sinter' },
  removeOnComplete: true,
  stackTraceLimit: 1,
};

/** Sinter does not read BullMQ's log of what happened to jobs, and it cannot be turned off. */
const STREAMS = { events: { maxLen: 1000 } };

/** One BullMQ queue for each durable observer. Everything here succeeds, or rejects within the timeout. */
export class Queues {
  readonly #open = new Map<string, Promise<Queue>>();
  readonly #all = new Set<Queue>();
  #closed = false;

  constructor(
    private readonly backend: Backend,
    private readonly timeout: number,
  ) {}

  add(observer: string, entries: readonly Entry[]): Promise<unknown> {
    const jobs = entries.map(({ id, message }) => ({
      name: JOB_NAME,
      data: message,
      opts: { ...JOB_OPTIONS, jobId: id },
    }));
    const only = jobs.length === 1 && jobs[0];
    return this.use<unknown>(observer, (queue) =>
      only ? queue.add(only.name, only.data, only.opts) : queue.addBulk(jobs),
    );
  }

  /** `action` may run more than once. */
  use<T>(observer: string, action: (queue: Queue) => Promise<T>): Promise<T> {
    return keepTrying(this.timeout, this.#isOpen, async (isLate) => {
      await this.backend.check();
      const queue = await (this.#open.get(observer) ?? this.#create(observer));
      if (isLate()) throw new Error('The time is up.');
      return action(queue);
    });
  }

  /** Waits until the store seems within reach. */
  reach(): Promise<void> {
    return keepTrying(this.timeout, this.#isOpen, async () => this.backend.check());
  }

  async close(): Promise<void> {
    this.#closed = true;
    await briefly(Promise.all([...this.#all].map((queue) => queue.close())));
  }

  readonly #isOpen = (): boolean => !this.#closed;

  #create(observer: string): Promise<Queue> {
    const { bullmq, connection, factory, onError } = this.backend;
    const queue: Queue = new bullmq.Queue(queueName(this.backend, observer), { connection, streams: STREAMS }, factory);
    this.#all.add(queue.on('error', onError));
    const opened = queue.waitUntilReady().then(
      () => queue,
      async (error: unknown) => {
        // A queue that has failed to start never tries again.
        this.#open.delete(observer);
        this.#all.delete(queue);
        await queue.close();
        throw error;
      },
    );
    this.#open.set(observer, opened);
    return opened;
  }
}
