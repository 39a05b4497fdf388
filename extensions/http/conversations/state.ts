import type { BeanStore, CapturedContext } from 'sinter/spi';
import { Turns } from './turns.js';

/** One conversation, begun or not. */
export class ConversationState {
  readonly turns = new Turns();
  /** Made when the first bean needs it. */
  store: BeanStore | undefined;
  /** Its entry among the begun conversations of a session. */
  #entry: { readonly id: string; readonly begun: Map<string, ConversationState> } | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #deadline = Infinity;
  destroyed: Promise<void> | undefined;

  constructor(public timeout: number) {}

  get id(): string | undefined {
    return this.#entry?.id;
  }

  /** A platform that freezes or drops timers between requests must not make a conversation last longer. */
  get overdue(): boolean {
    return Date.now() > this.#deadline;
  }

  /** Enters it as the most recently used. */
  list(id: string, begun: Map<string, ConversationState>): void {
    this.unlist();
    this.#entry = { id, begun };
    begun.set(id, this);
  }

  unlist(): void {
    this.#entry?.begun.delete(this.#entry.id);
    this.#entry = undefined;
    clearTimeout(this.#timer);
    this.#deadline = Infinity;
  }

  /** Calls `expire` unless the conversation is listed anew, or unlisted, within its timeout. */
  expireLater(expire: () => void): void {
    if (this.timeout === Infinity) return;
    this.#deadline = Date.now() + this.timeout;
    this.#timer = setTimeout(expire, this.timeout);
    this.#timer.unref?.();
  }
}

/** The conversations of one session. */
export interface SessionConversations {
  /** By id, the least recently used first. */
  readonly begun: Map<string, ConversationState>;
  /** Those not yet destroyed, which the end of the session must wait for. */
  readonly unfinished: Set<ConversationState>;
}

/** One request's part in a conversation. */
export interface Visit {
  /** The conversation whose turn the request holds, or why it has none. */
  conversation: ConversationState | Error;
  /** The session of a begun conversation, kept in use until the request is over. */
  home?: { readonly conversations: SessionConversations; readonly session: CapturedContext };
  /** The id that the request presented, and where that was looked up. */
  id?: string;
  searched?: SessionConversations;
  over?: true;
}
