import type { IncomingMessage, ServerResponse } from 'node:http';
import { Container, IllegalStateError } from 'sinter';
import { checkOptionNames } from 'sinter/spi';
import type { SessionId } from './beans.js';
import { Exchange } from './exchange.js';
import { links, type HttpLink } from './link.js';
import { checkSessionOption, type RequestScopeOptions } from './options.js';
import { isOver } from './response-end.js';

/** One request as a framework presents it. */
export interface Arrival<Request> {
  /** What the `session` option is called with. */
  readonly source: Request;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** Hands the request, or an error, on to the framework. A promise that it returns keeps the context open. */
  next(error?: unknown): unknown;
  /** Answers 503. */
  refuse(): void;
}

type Work = () => Promise<void>;

/** Lets requests into a container. The middleware and the Fastify plugin both come through here. */
export class RequestGate<Request> {
  readonly #link: HttpLink | undefined;
  readonly #hasExchangeBean: boolean;

  constructor(
    private readonly container: Container,
    private readonly options: RequestScopeOptions<Request>,
    caller: string,
  ) {
    checkArguments(container, options, caller);
    this.#link = links.get(container.beanManager);
    this.#hasExchangeBean = container.select(Exchange).isResolvable();
    if (options.session && !this.#link) {
      throw new IllegalStateError(`${caller}: the session option needs an extension. Add .extensions(http()).`);
    }
    // Fails now, and not in every request, if one of them is no bean.
    for (const type of options.prepare ?? []) container.select(type).handle();
  }

  /** Opens the contexts and hands the request on. Failures go to the framework or to `onError`, never to the caller. */
  admit(arrival: Arrival<Request>): void {
    const known = Exchange.of(arrival.request);
    if (known?.containers.has(this.container)) return void this.#serve(arrival, known, (work) => work());
    if (this.container.closing) return arrival.refuse();
    // On a shared connection a request can start in the context of the one before, which may be another user's.
    this.#outsideSessions(() => {
      const exchange = known ?? new Exchange(arrival.request, arrival.response);
      exchange.containers.add(this.container);
      void this.#serve(arrival, exchange, (work) => this.#inRequest(exchange, work));
    });
  }

  async #serve(arrival: Arrival<Request>, exchange: Exchange, open: (work: Work) => Promise<void>): Promise<void> {
    let entered = false;
    const enter = (): Promise<void> => {
      entered = true;
      exchange.adoptContext();
      void exchange.hold(this.#prepareAndProceed(arrival));
      return exchange.ended;
    };
    try {
      await this.#inSession(arrival.source, () => open(enter));
    } catch (error) {
      if (entered) this.container.beanManager.reportError(error);
      else await this.#proceed(arrival, error);
    }
  }

  #outsideSessions(work: () => void): void {
    const sessions = this.#link?.sessions;
    return sessions?.runOutside ? sessions.runOutside(work) : work();
  }

  #inSession(source: Request, work: Work): Promise<void> {
    const session = this.options.session ?? this.#link?.session;
    const id = checkSessionId(session?.(source as never));
    return this.#link && id !== undefined ? this.#link.sessions.run(id, work) : work();
  }

  #inRequest(exchange: Exchange, work: Work): Promise<void> {
    const link = this.#link;
    if (!link || !this.#hasExchangeBean) return this.container.runInRequest(work);
    // Set before the context opens, so that observers of its opening can read HttpRequest too.
    link.opening = exchange;
    const result = this.container.runInRequest(() => {
      // Unwrapping the proxy creates the bean, which must happen while `opening` is set.
      this.container.beanManager.unwrap(this.container.get(Exchange));
      link.opening = undefined;
      return work();
    });
    link.opening = undefined;
    return result;
  }

  async #prepareAndProceed(arrival: Arrival<Request>): Promise<void> {
    const { prepare = [] } = this.options;
    try {
      for (const type of prepare) await this.container.getAsync(type);
    } catch (error) {
      return this.#proceed(arrival, error);
    }
    if (!isOver(arrival.request, arrival.response)) return this.#proceed(arrival);
  }

  /** Frameworks catch what their handlers throw. A plain `node:http` handler has only this. */
  async #proceed(arrival: Arrival<Request>, ...error: [unknown?]): Promise<void> {
    try {
      await arrival.next(...error);
    } catch (failure) {
      this.container.beanManager.reportError(failure);
      answerFailure(arrival.response);
    }
  }
}

function answerFailure(response: ServerResponse): void {
  if (response.writableEnded) return;
  if (response.headersSent) return void response.destroy();
  for (const name of response.getHeaderNames()) response.removeHeader(name);
  response.writeHead(500, { 'content-type': 'text/plain' }).end('Internal Server Error');
}

function checkSessionId(id: unknown): SessionId | undefined {
  if (id === undefined || id === null || id === '') return undefined;
  if (typeof id === 'string' || Number.isFinite(id)) return id as SessionId;
  throw new TypeError('The session option must return a string, a number or nothing, and cannot be async.');
}

function checkArguments(container: Container, options: RequestScopeOptions<never>, caller: string): void {
  if (!(container instanceof Container)) {
    throw new TypeError(`${caller} takes a container first: await Bootstrap.initialize() and pass the result.`);
  }
  checkOptionNames(options, ['prepare', 'session'], caller);
  const { prepare = [], session } = options;
  if (!Array.isArray(prepare))
    throw new TypeError(`${caller}: prepare must be an array, as in prepare: [CurrentUser].`);
  checkSessionOption(session, caller);
}
