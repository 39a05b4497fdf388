import type { JobJson, Queue } from 'bullmq';
import { briefly, keepTrying, within } from '../waiting.js';
import { queueName, type Backend } from './backend.js';

/** A message under its event's id. BullMQ ignores a second one while it still has the first. */
export interface Entry {
  readonly id: string;
  readonly message: unknown;
}

const JOB_NAME = 'event';
/** What BullMQ makes of an empty object. */
const NO_OPTIONS = { attempts: 0 };
const MAX_BATCH = 100;

/** Sinter does not read BullMQ's log of what happened to jobs, and it cannot be turned off. */
const STREAMS = { events: { maxLen: 1000 } };

/** One BullMQ queue for each durable observer. Everything here succeeds, or rejects within the timeout. */
export class Queues {
  readonly #open = new Map<string, Promise<Queue>>();
  /** Those that have started, which are used without a promise. */
  readonly #ready = new Map<string, Queue>();
  readonly #all = new Set<Queue>();
  readonly #batches = new Map<string, { readonly entries: Entry[]; readonly added: Promise<unknown> }>();
  /** The observer whose queue has last failed `addOnce`, until it answers again. */
  #doubted: string | undefined;
  #closed = false;

  constructor(
    private readonly backend: Backend,
    private readonly timeout: number,
  ) {}

  add(observer: string, entry: Entry): Promise<unknown> {
    if (this.backend.prefersBatches) return this.#addToBatch(observer, entry);
    return this.use(observer, (queue) => addJob(queue, entry));
  }

  /** Fails at the first error, for a caller that holds something meanwhile and can wait with `reach`. */
  async addOnce(observer: string, entries: readonly Entry[]): Promise<void> {
    try {
      await within(
        this.timeout,
        this.#queueOf(observer).then((queue) => addJobs(queue, entries)),
      );
    } catch (error) {
      this.#doubted = observer;
      throw error;
    }
  }

  /** `action` may run more than once. */
  use<T>(observer: string, action: (queue: Queue) => Promise<T>): Promise<T> {
    return keepTrying(this.timeout, this.#isOpen, (isLate) => {
      const ready = this.#ready.get(observer);
      if (ready && this.backend.check() === undefined) return action(ready);
      return this.#queueOf(observer).then((queue) => {
        if (isLate()) throw new Error('The time is up.');
        return action(queue);
      });
    });
  }

  /** Waits until the store seems within reach. After a failure of `addOnce`, it has to answer. */
  async reach(): Promise<void> {
    if (this.#doubted === undefined) return keepTrying(this.timeout, this.#isOpen, async () => this.backend.check());
    await this.use(this.#doubted, (queue) => queue.isPaused());
    this.#doubted = undefined;
  }

  async close(): Promise<void> {
    this.#closed = true;
    await briefly(Promise.all([...this.#all].map((queue) => queue.close())));
  }

  readonly #isOpen = (): boolean => !this.#closed;

  /** Joins the other entries of this tick in one command. That shares the cost of a commit, and its failure. */
  #addToBatch(observer: string, entry: Entry): Promise<unknown> {
    let batch = this.#batches.get(observer);
    if (!batch || batch.entries.length === MAX_BATCH) {
      const entries: Entry[] = [];
      const added = new Promise((resolve, reject) => {
        process.nextTick(() => {
          this.#batches.delete(observer);
          const add = (queue: Queue): Promise<unknown> =>
            entries.length === 1 ? addJob(queue, entry) : addJobs(queue, entries);
          this.use(observer, add).then(resolve, reject);
        });
      });
      this.#batches.set(observer, (batch = { entries, added }));
    }
    batch.entries.push(entry);
    return batch.added;
  }

  async #queueOf(observer: string): Promise<Queue> {
    await this.backend.check();
    if (this.#closed) throw new Error('the container has closed');
    return this.#open.get(observer) ?? this.#create(observer);
  }

  #create(observer: string): Promise<Queue> {
    const { bullmq, connection, factory, onError } = this.backend;
    const queue: Queue = new bullmq.Queue(queueName(this.backend, observer), { connection, streams: STREAMS }, factory);
    this.#all.add(queue.on('error', onError));
    const opened = queue.waitUntilReady().then(
      () => {
        this.#ready.set(observer, queue);
        return queue;
      },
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

/** The jobs have no options but their ids. All else is up to the worker, so a relay need not know the observer. */
function addJobs(queue: Queue, entries: readonly Entry[]): Promise<unknown> {
  return queue.addBulk(entries.map(({ id, message }) => ({ name: JOB_NAME, data: message, opts: { jobId: id } })));
}

/** `queue.add` would first build a `Job`, to check options that this one lacks and to give it back. */
function addJob(queue: Queue, { id, message }: Entry): Promise<unknown> {
  const job: JobJson = {
    id,
    name: JOB_NAME,
    data: JSON.stringify(message),
    opts: NO_OPTIONS,
    timestamp: Date.now(),
    progress: 0,
    attemptsMade: 0,
    attemptsStarted: 0,
    stalledCounter: 0,
    failedReason: '',
    returnvalue: 'null',
  };
  return queue.getBackend().addJob(job, id);
}
