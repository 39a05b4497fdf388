import type { Container } from 'sinter';
import { AsyncVariable } from 'sinter/spi';
import type { RequestScopeOptions } from '../http/options.js';
import { RequestGate } from '../http/request-gate.js';
import { followBody, type Followed } from './body.js';

type Answer = Response | undefined | void;

/** A request that a container is serving. A nested gate that meets the same pair joins it. */
interface Serving {
  readonly container: Container;
  readonly request: Request;
  readonly outer: Serving | undefined;
  over: boolean;
}

const serving = new AsyncVariable<Serving>();

/** Lets Fetch requests into a container. */
export class FetchGate<Source> {
  readonly #gate: RequestGate<Source>;

  constructor(
    private readonly container: Container,
    options: RequestScopeOptions<Source>,
    private readonly caller: string,
  ) {
    this.#gate = new RequestGate(container, options, caller);
  }

  /**
   * Gives the handler's response, or rejects as it does. The beans are destroyed before a whole response is given and
   * before a streamed one ends, since a serverless platform may stop the program at that moment.
   */
  async serve(source: Source, request: Request, handle: () => Answer | PromiseLike<Answer>): Promise<Answer> {
    if (typeof request?.url !== 'string' || typeof request.headers?.get !== 'function') {
      throw new TypeError(`${this.caller} serves Fetch requests. For Node's req and res, use requestScope().`);
    }
    const { container } = this;
    const joining = this.#isServing(request);
    if (!joining && container.closing) return refusal();

    return new Promise((resolve, reject) => {
      const current: Serving = { container, request, outer: serving.get(), over: false };
      const objects = { fetchRequest: request };
      let deliver: (() => void) | undefined;
      const work = async (): Promise<void> => {
        try {
          const { response, streamed } = await this.#answer(request, handle, () => closed);
          deliver = () => resolve(response);
          if (streamed) deliver();
          await streamed;
        } catch (error) {
          deliver = () => reject(error as Error);
        }
        current.over = true;
      };
      const closed: Promise<void> = serving
        .run(current, () => (joining ? this.#gate.join(source, objects, work) : this.#gate.open(source, objects, work)))
        .catch((error: unknown) => {
          if (deliver) container.beanManager.reportError(error);
          else if (!joining && container.closing) resolve(refusal());
          else reject(error as Error);
        })
        .then(() => deliver?.());
    });
  }

  async #answer(
    request: Request,
    handle: () => Answer | PromiseLike<Answer>,
    closed: () => Promise<void>,
  ): Promise<Followed | { response: undefined; streamed?: never }> {
    const prepared = this.#gate.prepare();
    if (prepared) await prepared;
    const response = await handle();
    // Bun's handlers return nothing after an upgrade to a WebSocket.
    if (!response) return { response: undefined };
    return followBody(request, response, { bind: (callback) => this.container.bind(callback), closed });
  }

  #isServing(request: Request): boolean {
    for (let entry = serving.get(); entry; entry = entry.outer) {
      if (entry.request === request && entry.container === this.container) return !entry.over;
    }
    return false;
  }
}

function refusal(): Response {
  const headers = { connection: 'close', 'content-type': 'text/plain' };
  return new Response('Service Unavailable', { status: 503, headers });
}
