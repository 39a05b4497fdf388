import { Container, IllegalStateError } from 'sinter';
import { checkOptionNames } from 'sinter/spi';
import type { SessionId } from './beans.js';
import { links, RequestObjects, type HttpLink } from './link.js';
import { checkIdOptions, type RequestScopeOptions } from './options.js';

export type Work = () => Promise<void>;

/** Opens the contexts of a request, for every kind of server. `Source` is what the options are called with. */
export class RequestGate<Source> {
  readonly #link: HttpLink | undefined;
  readonly #hasObjectsBean: boolean;

  constructor(
    private readonly container: Container,
    private readonly options: RequestScopeOptions<Source>,
    caller: string,
  ) {
    checkArguments(container, options, caller);
    this.#link = links.get(container.beanManager);
    this.#hasObjectsBean = container.select(RequestObjects).isResolvable();
    const needsLink = options.session ? 'session' : options.conversation && 'conversation';
    if (needsLink && !this.#link) {
      throw new IllegalStateError(`${caller}: the ${needsLink} option needs an extension. Add .extensions(http()).`);
    }
    // Fails now, and not in every request, if one of them is no bean.
    for (const type of options.prepare ?? []) container.select(type).handle();
  }

  /** Runs `work` in a new request, and settles once the request's beans are destroyed. */
  async open(source: Source, objects: RequestObjects, work: Work): Promise<void> {
    const link = this.#link;
    if (!link) return this.container.runInRequest(work);
    const inConversation = (): Promise<void> =>
      link.conversations.run(this.#conversationId(link, source, objects), () => this.#inRequest(link, objects, work));
    // On a shared connection a request can start in the context of the one before, which may be another user's.
    return link.sessions.runOutside(() => this.#inSession(link, source, inConversation));
  }

  /** Runs `work` in the request that an earlier gate opened, under this gate's options as well. */
  async join(source: Source, objects: RequestObjects, work: Work): Promise<void> {
    const link = this.#link;
    if (!link) return work();
    return this.#inSession(link, source, () =>
      link.conversations.join(this.#conversationId(link, source, objects), work),
    );
  }

  /** Creates the beans of the option `prepare`. Without any, there is nothing to wait for. */
  prepare(): Promise<void> | undefined {
    const { prepare = [] } = this.options;
    const createAll = async (): Promise<void> => {
      for (const type of prepare) await this.container.getAsync(type);
    };
    return prepare.length > 0 ? createAll() : undefined;
  }

  #inSession(link: HttpLink, source: Source, work: Work): Promise<void> {
    const session = this.options.session ?? link.options.session;
    const id = checkSessionId(session?.(source as never));
    return id === undefined ? work() : link.sessions.keys.run(id, work);
  }

  #conversationId(link: HttpLink, source: Source, objects: RequestObjects): string | undefined {
    const option = this.options.conversation ?? link.options.conversation ?? 'cid';
    const { url = '' } = objects.request ?? objects.fetchRequest!;
    const id: unknown = typeof option === 'string' ? queryParameter(url, option) : option(source as never);
    if (id === undefined || id === null || id === '') return undefined;
    if (typeof id === 'string') return id;
    throw new TypeError('The conversation option must return a string or nothing, and cannot be async.');
  }

  #inRequest(link: HttpLink, objects: RequestObjects, work: Work): Promise<void> {
    if (!this.#hasObjectsBean) return this.container.runInRequest(work);
    // Set before the context opens, so that observers of its opening can read HttpRequest too.
    link.opening = objects;
    const result = this.container.runInRequest(() => {
      // Unwrapping the proxy creates the bean, which must happen while `opening` is set.
      this.container.beanManager.unwrap(this.container.get(RequestObjects));
      link.opening = undefined;
      return work();
    });
    link.opening = undefined;
    return result;
  }
}

function queryParameter(url: string, name: string): string | null {
  const start = url.indexOf('?');
  return start < 0 ? null : new URLSearchParams(url.slice(start).split('#')[0]).get(name);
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
  checkOptionNames(options, ['prepare', 'session', 'conversation'], caller);
  const { prepare = [] } = options;
  if (!Array.isArray(prepare))
    throw new TypeError(`${caller}: prepare must be an array, as in prepare: [CurrentUser].`);
  checkIdOptions(options, caller);
}
