import { AsyncResource } from 'node:async_hooks';
import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Container } from 'sinter';
import { failWhenCutOff, whenOver } from './response-end.js';

const exchanges = new WeakMap<IncomingMessage, Exchange>();

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** A request with its response. It lasts until the response is over and every handler known to run has returned. */
export class Exchange {
  /** The containers that have opened a request context for it. */
  readonly containers = new Set<Container>();
  readonly #work: Promise<unknown>[];
  #ended: Promise<void> | undefined;
  #context = new AsyncResource('SinterRequest');

  constructor(
    readonly request: IncomingMessage,
    readonly response: ServerResponse,
  ) {
    this.#work = [whenOver(request, response)];
    failWhenCutOff(response);
    this.#emitInContext(request);
    this.#emitInContext(response);
    exchanges.set(request, this);
  }

  static of(request: IncomingMessage): Exchange | undefined {
    return exchanges.get(request);
  }

  /** Resolves when the exchange is over. It never rejects. */
  get ended(): Promise<void> {
    return (this.#ended ??= this.#awaitWork());
  }

  /** If a handler's result is a promise, the exchange lasts until that settles. Gives what to use in its place. */
  hold(result: unknown): unknown {
    if (!isThenable(result)) return result;
    // Asked only once: a query builder runs its query for each `then`.
    const promise = Promise.resolve(result);
    this.#work.push(Promise.allSettled([promise]));
    return promise;
  }

  /** From now on, listeners of the request and the response run in the caller's contexts. */
  adoptContext(): void {
    this.#context = new AsyncResource('SinterRequest');
  }

  async #awaitWork(): Promise<void> {
    while (this.#work.length > 0) await this.#work.shift();
  }

  /** These events come from the socket, which is older than the request, so a body parser's callback would lose it. */
  #emitInContext(emitter: EventEmitter): void {
    if (typeof emitter.emit !== 'function') return;
    const emit = emitter.emit.bind(emitter);
    // V8 puts a function literal that is assigned to a property in the old generation, and the request would follow it.
    emitter.emit = this.#callInContext.bind(this, emit);
  }

  #callInContext(emit: EventEmitter['emit'], ...args: Parameters<EventEmitter['emit']>): boolean {
    return this.#context.runInAsyncScope(emit, undefined, ...args);
  }
}
