import type { Job, JobsOptions, Worker } from 'bullmq';
import type { ObserverSettings } from '../annotations.js';
import type { DeadLetter } from '../dead-letters.js';
import { DeadLetterError } from '../errors.js';
import { messageOf } from '../reporting.js';
import { briefly } from '../waiting.js';
import { StillConnecting, queueName, type Backend } from './backend.js';

/** One try at delivering an event. */
export interface Attempt {
  readonly number: number;
  /** Aborted when `close()` stops waiting for it. */
  readonly signal: AbortSignal;
  /** Only the first call counts. */
  end(outcome: Outcome): void;
}

/** `kept` is for another process to deliver, `hopeless` is not worth a retry, and `abandoned` outlasted `close()`. */
export type Outcome =
  | { readonly kind: 'delivered' | 'kept' | 'abandoned' }
  | { readonly kind: 'failed' | 'hopeless'; readonly error: unknown };

/** The container's side of a worker. */
export interface Receiver {
  /** Ends the attempt, now or later, and never throws. */
  deliver(data: unknown, attempt: Attempt): void;
  isClosing(): boolean;
  onDeadLetter(error: DeadLetterError): void;
}

const HOUR = 3_600_000;
const AFTER_LOST_SUCCESS = { type: 'fixed', delay: 1000 };
/** An event whose process has died more often than this is taken for the cause, and becomes a dead letter. */
const MAX_CRASHES = 10;

/** How many attempts have ended, in a failure or with their process. */
function attemptsOf(job: Job): number {
  return job.attemptsMade + job.stalledCounter;
}

/** What a dead letter has been through. BullMQ counts giving up on a job that keeps stalling as one more attempt. */
export function failureOf(job: Job): Pick<DeadLetter, 'attempts' | 'error' | 'stack'> {
  const { failedReason: error, stalledCounter: crashes } = job;
  if (crashes <= MAX_CRASHES || error !== 'job stalled more than allowable limit')
    return { attempts: attemptsOf(job), error, stack: job.stacktrace?.at(-1) };
  return {
    attempts: attemptsOf(job) - 1,
    error: `its process died or lost its lock ${crashes} times while delivering it`,
    stack: undefined,
  };
}

class RunningAttempt implements Attempt {
  #cancellation: AbortController | undefined;

  constructor(
    readonly number: number,
    readonly end: (outcome: Outcome) => void,
  ) {}

  get signal(): AbortSignal {
    return (this.#cancellation ??= new AbortController()).signal;
  }

  abandon(): void {
    (this.#cancellation ??= new AbortController()).abort(new Error('The container has closed.'));
    this.end({ kind: 'abandoned' });
  }
}

/** Takes the events of one observer from its queue, and tells BullMQ what became of each. */
export class QueueWorker {
  /** A Set that changes this often keeps its former members from minor garbage collections. */
  readonly #attempts: RunningAttempt[] = [];
  #worker: Worker | undefined;
  #stopped = false;

  constructor(
    private readonly backend: Backend,
    private readonly observer: ObserverSettings,
    private readonly receiver: Receiver,
  ) {
    this.#run().catch(backend.onError);
  }

  /** Hands back what is still running, so that another process need not wait for its lock to expire. */
  async stop(): Promise<void> {
    this.#stopped = true;
    this.#takeNoMore();
    while (this.#attempts.length > 0) this.#attempts[0]!.abandon();
    // If the server does not answer, closing the engine's connections ends what is left.
    await briefly(this.#worker?.close());
  }

  /** A worker that fails to start never tries again, and one that runs outlasts any outage. */
  async #run(): Promise<void> {
    while (!this.#stopped) {
      try {
        await this.backend.check();
        if (this.#stopped) return;
        const worker = (this.#worker = this.#createWorker());
        await worker.waitUntilReady();
        return await worker.run();
      } catch (error) {
        if (this.#stopped) return;
        if (!(error instanceof StillConnecting)) this.backend.onError(error);
        await briefly(this.#worker?.close(true));
        this.#worker = undefined;
        await new Promise((resolve) => setTimeout(resolve, error instanceof StillConnecting ? 10 : 500));
      }
    }
  }

  #createWorker(): Worker {
    const { bullmq, connection, factory, lockDuration, onError } = this.backend;
    const { name, concurrency } = this.observer;
    const options = {
      connection,
      concurrency,
      autorun: false,
      lockDuration,
      stalledInterval: Math.ceil(lockDuration / 2),
      maxStalledCount: MAX_CRASHES,
      runRetryDelay: 1000,
      removeOnComplete: { count: 0 },
    };
    const worker: Worker = new bullmq.Worker(
      queueName(this.backend, name),
      (job) => this.#process(job),
      options,
      factory,
    );
    worker.on('error', (error) => this.#stopped || onError(error));
    worker.on('failed', (job, error) => {
      if (job?.finishedOn) this.#reportDeath(job, error);
      else if (job?.opts.backoff === AFTER_LOST_SUCCESS) onError(error);
    });
    return worker;
  }

  #process(job: Job): Promise<void> {
    return new Promise((resolve) => {
      const attempt = new RunningAttempt(attemptsOf(job) + 1, (outcome) => {
        const index = this.#attempts.indexOf(attempt);
        if (index === -1) return;
        this.#attempts.splice(index, 1);
        // Before the answer, with which BullMQ would fetch the next job.
        if (this.#isClosing()) this.#takeNoMore();
        resolve(outcome.kind === 'delivered' ? allowForLostSuccess(job) : this.#giveBack(job, outcome));
      });
      this.#attempts.push(attempt);
      if (this.#isClosing()) attempt.end({ kind: 'abandoned' });
      else this.receiver.deliver(job.data, attempt);
    });
  }

  /** Rejects with the error that tells BullMQ what to do with the job. */
  async #giveBack(job: Job, outcome: Outcome): Promise<never> {
    const { DelayedError, WaitingError } = this.backend.bullmq;
    if ('error' in outcome) {
      // BullMQ reads these as the job fails. Setting them here lets a changed @Durable apply to stored events.
      Object.assign(job.opts, this.#retryOptions(job, outcome.kind === 'failed'));
      throw toFailure(outcome.error);
    }
    if (outcome.kind === 'kept') {
      await job.moveToDelayed(Date.now() + patienceFor(job), job.token).catch(this.backend.onError);
      throw new DelayedError();
    }
    // If this fails, the lock expires instead. A thrown error would count against the event.
    await job.moveToWait(job.token).catch(this.backend.onError);
    throw new WaitingError();
  }

  #retryOptions({ attemptsMade }: Job, mayRetry: boolean): JobsOptions {
    const { retries, backoff } = this.observer;
    const delay = Math.min(backoff * 2 ** Math.min(attemptsMade, 32), Math.max(backoff, HOUR));
    return {
      attempts: mayRetry && attemptsMade < retries ? attemptsMade + 2 : 1,
      backoff: { type: 'fixed', delay },
      stackTraceLimit: 1,
    };
  }

  #reportDeath(job: Job, error: Error): void {
    const { name: observer } = this.observer;
    const { event } = Object(job.data) as { event?: unknown };
    const subject = typeof event === 'string' ? `"${event}" ${job.id}` : job.id;
    const { attempts, error: reason } = failureOf(job);
    const message =
      `The event ${subject} is a dead letter of the durable observer "${observer}", ` +
      `after ${attempts} ${attempts === 1 ? 'attempt' : 'attempts'}: ${reason}`;
    const cause = 'cause' in error ? error.cause : error;
    this.receiver.onDeadLetter(new DeadLetterError(message, { id: job.id!, observer, cause }));
  }

  #isClosing(): boolean {
    return this.#stopped || this.receiver.isClosing();
  }

  #takeNoMore(): void {
    this.#worker?.pause(true).catch(this.backend.onError);
  }
}

/** BullMQ fails the job if the store cannot take note of its success. That must not make a dead letter of it. */
function allowForLostSuccess(job: Job): void {
  job.opts.attempts = job.attemptsMade + 2;
  job.opts.backoff = AFTER_LOST_SUCCESS;
}

/** A deploy is over soon or not for a long time, so the wait for the next look grows with the event's age. */
function patienceFor(job: Job): number {
  return Math.round(Math.min(Math.max((Date.now() - job.timestamp) / 4, 1000), 60_000));
}

/** BullMQ takes certain names and messages for orders, so it never sees what an observer threw. */
function toFailure(cause: unknown): Error {
  const text = storable(messageOf(cause)).replace(/^bullmq:rateLimitExceeded$/, '"$&"');
  const { stack } = Object(cause) as { stack?: unknown };
  return Object.assign(new Error(text, { cause }), { stack: typeof stack === 'string' ? storable(stack) : undefined });
}

/** PostgreSQL refuses NUL and half of a surrogate pair. */
function storable(text: string): string {
  return Buffer.from(text.slice(0, 10_000)).toString().replaceAll('\0', '\\0');
}
