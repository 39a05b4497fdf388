import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Container } from 'sinter';
import { Exchange } from './exchange.js';
import type { RequestScopeOptions } from './options.js';
import { RequestGate } from './request-gate.js';
import { isOver } from './response-end.js';

/** One request as a framework presents it. */
export interface Arrival<Source> {
  /** What the options are called with. */
  readonly source: Source;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** Hands the request, or an error, on to the framework. A promise that it returns keeps the context open. */
  next(...failure: [error?: unknown]): unknown;
  /** Answers 503 with these headers. */
  refuse(headers: Record<string, string>): void;
}

/** Lets the requests of Node's servers into a container, whichever framework they come through. */
export class NodeGate<Source> {
  readonly #gate: RequestGate<Source>;

  constructor(
    private readonly container: Container,
    options: RequestScopeOptions<Source>,
    caller: string,
  ) {
    this.#gate = new RequestGate(container, options, caller);
  }

  /** Opens the contexts and hands the request on. Resolves when it is over; failures go to the framework or `onError`. */
  async admit(arrival: Arrival<Source>): Promise<void> {
    const { container } = this;
    const { source, request, response } = arrival;
    const known = Exchange.of(request);
    const joining = known?.containers.has(container) === true;
    if (!joining && container.closing) return refuse(arrival);
    const exchange = known ?? new Exchange(request, response);
    exchange.containers.add(container);

    const objects = { request, response };
    let entered = false;
    const enter = (): Promise<void> => {
      entered = true;
      exchange.adoptContext();
      void exchange.hold(this.#prepareAndProceed(arrival));
      return exchange.ended;
    };
    try {
      await (joining ? this.#gate.join(source, objects, enter) : this.#gate.open(source, objects, enter));
    } catch (error) {
      if (entered) container.beanManager.reportError(error);
      else if (!joining && container.closing) refuse(arrival);
      else await this.#proceed(arrival, error);
    }
  }

  async #prepareAndProceed(arrival: Arrival<Source>): Promise<void> {
    const prepared = this.#gate.prepare();
    try {
      if (prepared) await prepared;
    } catch (error) {
      return this.#proceed(arrival, error);
    }
    if (!isOver(arrival.request, arrival.response)) return this.#proceed(arrival);
  }

  /** Frameworks catch what their handlers throw. A plain `node:http` handler has only this. */
  async #proceed(arrival: Arrival<Source>, ...error: [unknown?]): Promise<void> {
    try {
      await arrival.next(...error);
    } catch (failure) {
      this.container.beanManager.reportError(failure);
      answerFailure(arrival.response);
    }
  }
}

function refuse(arrival: Arrival<unknown>): void {
  // HTTP/2 forbids the header.
  arrival.refuse(arrival.request.httpVersionMajor === 2 ? {} : { connection: 'close' });
}

function answerFailure(response: ServerResponse): void {
  if (response.writableEnded) return;
  if (response.headersSent) return void response.destroy();
  for (const name of response.getHeaderNames()) response.removeHeader(name);
  response.writeHead(500, { 'content-type': 'text/plain' });
  response.end('Internal Server Error');
}
