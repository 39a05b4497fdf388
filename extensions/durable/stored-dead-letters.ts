import type { Job } from 'bullmq';
import { checkOptionNames } from 'sinter/spi';
import { refuse, requireName, requireWholeNumber } from './checks.js';
import type { Backlog, DeadLetter, DeadLetterQuery, DeadLetters } from './dead-letters.js';
import { failureOf } from './engines/queue-worker.js';
import type { Queues } from './engines/queues.js';
import { readFields, readMessage } from './message.js';
import type { Outbox } from './outbox.js';

type Key = Pick<DeadLetter, 'id' | 'observer'>;

/** A dead letter is one of BullMQ's failed jobs. */
export class StoredDeadLetters implements DeadLetters {
  readonly #observers: readonly string[];
  readonly #queues: Queues;
  readonly #outbox: Outbox | undefined;

  constructor(observers: readonly string[], queues: Queues, outbox: Outbox | undefined) {
    this.#observers = observers;
    this.#queues = queues;
    this.#outbox = outbox;
  }

  async list(query: DeadLetterQuery = {}): Promise<DeadLetter[]> {
    const caller = 'DeadLetters.list()';
    checkOptionNames(query, ['observer', 'limit', 'offset'], caller);
    const { observer, limit = 100, offset = 0 } = query;
    const end = requireWholeNumber(offset, 0, caller, 'offset') + requireWholeNumber(limit, 1, caller, 'limit');
    const observers = observer === undefined ? this.#observers : [requireName(observer, caller, '"observer"')];
    const lists = observers.map(async (name) => {
      const jobs = await this.#queues.use(name, (queue) => queue.getFailed(0, end - 1));
      return jobs.map((job) => toDeadLetter(name, job));
    });
    const letters = (await Promise.all(lists)).flat();
    return letters.sort((a, b) => b.failedAt.getTime() - a.failedAt.getTime()).slice(offset, end);
  }

  retry(letter: Key): Promise<boolean> {
    return this.#change(letter, 'DeadLetters.retry()', (job) => job.retry('failed', { resetAttemptsMade: true }));
  }

  discard(letter: Key): Promise<boolean> {
    return this.#change(letter, 'DeadLetters.discard()', (job) => job.remove());
  }

  backlog(): Promise<Backlog[]> {
    const counted = this.#observers.map(async (observer) => {
      const counts = await this.#queues.use(observer, (queue) =>
        queue.getJobCounts('waiting', 'delayed', 'active', 'failed'),
      );
      const { waiting = 0, delayed = 0, active = 0, failed = 0 } = counts;
      return { observer, waiting: waiting + delayed, running: active, dead: failed };
    });
    return Promise.all(counted);
  }

  async outboxSize(): Promise<number> {
    return this.#outbox?.size() ?? 0;
  }

  async #change(letter: Key, caller: string, change: (job: Job) => Promise<void>): Promise<boolean> {
    if (typeof letter?.id !== 'string') refuse(caller, 'the letter', 'a dead letter, or its { id, observer }', letter);
    return this.#queues.use(requireName(letter.observer, caller, '"observer"'), async (queue) => {
      const job = (await queue.getJobState(letter.id)) === 'failed' && (await queue.getJob(letter.id));
      if (job) await change(job);
      return Boolean(job);
    });
  }
}

function toDeadLetter(observer: string, job: Job): DeadLetter {
  return {
    id: job.id!,
    observer,
    event: unlessDamaged(() => readMessage(job.data).event),
    fields: unlessDamaged(() => readFields(readMessage(job.data))),
    ...failureOf(job),
    failedAt: new Date(job.finishedOn ?? job.timestamp),
  };
}

function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
