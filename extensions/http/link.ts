import type { BeanManager } from 'sinter';
import type { KeyedContext } from 'sinter/spi';
import type { SessionId } from './beans.js';
import type { Exchange } from './exchange.js';
import type { HttpOptions } from './options.js';

/** What the middleware shares with the extension of one container. */
export interface HttpLink {
  readonly sessions: KeyedContext<SessionId>;
  readonly session: HttpOptions<never>['session'];
  /** The exchange whose request context is being opened. It is set only for that synchronous moment. */
  opening?: Exchange;
}

/** A link is not a bean: nothing would inject it, so an extension that drops unused beans would veto it. */
export const links = new WeakMap<BeanManager, HttpLink>();
