import { ContextNotActiveError, IllegalStateError } from 'sinter';
import { AsyncVariable, type BeanStore, type Context, type ContextHost } from 'sinter/spi';
import type { Session, SessionContext } from '../sessions.js';
import { BusyConversationError, ConversationScoped, NonexistentConversationError } from './conversation.js';
import { ConversationState, type SessionConversations, type Visit } from './state.js';

export interface ConversationLimits {
  readonly timeout: number;
  readonly busyTimeout: number;
  readonly maxPerSession: number;
}

/**
 * Gives each request a conversation. Begun ones are kept by their session, so no id can lead to another session's.
 * A bad id fails only the code that uses the conversation, since other routes may mean something else by it.
 */
export class ConversationContext implements Context {
  readonly scope = ConversationScoped;
  readonly activationHint = 'use it while an HTTP request is served; background work has no conversation';
  readonly #visit = new AsyncVariable<Visit>();
  readonly #bySession = new WeakMap<Session, SessionConversations>();
  /** Conversations that have beans and no session yet, for `close`. */
  readonly #homeless = new Set<ConversationState>();
  #host!: ContextHost;

  constructor(
    private readonly sessions: SessionContext,
    private readonly limits: ConversationLimits,
  ) {}

  attach(host: ContextHost): void {
    this.#host = host;
  }

  current(): BeanStore | undefined {
    const visit = this.#visit.get();
    if (!visit || visit.over) return undefined;
    const conversation = this.conversation;
    if (!conversation.store && !visit.home) this.#homeless.add(conversation);
    return (conversation.store ??= this.#host.createStore());
  }

  runOutside<T>(work: () => T): T {
    return this.#visit.run(undefined, work);
  }

  async close(): Promise<void> {
    for (const conversation of this.#homeless) await this.#destroy(conversation);
  }

  /** Runs a request in the conversation with this id, once that is free, or else in a new one. */
  async run(id: string | undefined, work: () => Promise<void>): Promise<void> {
    const visit: Visit = id === undefined ? { conversation: this.#create() } : await this.#resume(id);
    if (id !== undefined) Object.assign(visit, { id, searched: this.#ofCurrentSession() });
    try {
      await this.#visit.run(visit, work);
    } finally {
      await this.#leave(visit);
    }
  }

  /** The same for a request that has a conversation already, which it keeps unless the id leads to another. */
  join(id: string | undefined, work: () => Promise<void>): Promise<void> {
    const visit = this.#visit.get();
    const conversations = this.#ofCurrentSession();
    const sameSession = !visit?.home || visit.home.conversations === conversations;
    const found = id === undefined ? undefined : conversations?.begun.get(id);
    const tried = id === visit?.id && conversations === visit?.searched;
    const keeps = id === undefined ? sameSession : tried || found === visit?.conversation;
    return visit && keeps ? work() : this.run(id, work);
  }

  /** The conversation of the calling code. */
  get conversation(): ConversationState {
    const { conversation } = this.#requireVisit();
    if (conversation instanceof ConversationState) return conversation;
    throw conversation;
  }

  begin(id: string): void {
    const visit = this.#requireVisit();
    // A client that keeps sending an old id, as in a cookie, must be able to start afresh.
    const afresh = visit.conversation instanceof NonexistentConversationError;
    const conversation = afresh ? this.#create() : this.conversation;
    if (conversation.id !== undefined) {
      throw new IllegalStateError('The conversation has been begun already. Call begin() only if its id is undefined.');
    }
    const conversations = visit.home?.conversations ?? this.#ofCurrentSession();
    if (!conversations) {
      throw new IllegalStateError(
        'A conversation can be begun only in a session, which keeps it from other users. Give http() the option { session: (request) => id }.',
      );
    }
    if (conversations.begun.has(id))
      throw new IllegalStateError('This session has a conversation with that id already.');
    visit.conversation = conversation;
    visit.home ??= { conversations, session: this.sessions.capture()! };
    conversation.list(id, conversations.begun);
    conversations.unfinished.add(conversation);
    this.#homeless.delete(conversation);
  }

  #requireVisit(): Visit {
    const visit = this.#visit.get();
    if (visit && !visit.over) return visit;
    throw new ContextNotActiveError(`Conversation was used, but there is none. To fix this, ${this.activationHint}.`);
  }

  #create(): ConversationState {
    return new ConversationState(this.limits.timeout);
  }

  #ofCurrentSession(): SessionConversations | undefined {
    const { session } = this.sessions;
    if (!session) return undefined;
    const known = this.#bySession.get(session);
    if (known) return known;
    const conversations: SessionConversations = { begun: new Map(), unfinished: new Set() };
    this.#bySession.set(session, conversations);
    session.beforeEnd = () =>
      Promise.all([...conversations.unfinished].map((each) => this.#destroy(each, conversations)));
    return conversations;
  }

  async #resume(id: string): Promise<Visit> {
    const conversations = this.#ofCurrentSession();
    const conversation = conversations?.begun.get(id);
    if (!conversations || !conversation) return { conversation: new NonexistentConversationError() };
    if (conversation.overdue) {
      await this.#destroy(conversation, conversations);
      return { conversation: new NonexistentConversationError() };
    }
    conversation.list(id, conversations.begun);
    const { busyTimeout } = this.limits;
    if (!(await conversation.turns.take(busyTimeout))) return { conversation: new BusyConversationError(busyTimeout) };
    const visit: Visit = { conversation, home: { conversations, session: this.sessions.capture()! } };
    if (conversation.id === id) return visit;
    // The request before this one has ended it.
    await this.#leave(visit);
    return this.#resume(id);
  }

  async #leave(visit: Visit): Promise<void> {
    visit.over = true;
    const { conversation, home } = visit;
    if (!(conversation instanceof ConversationState)) return;
    if (conversation.id === undefined) await this.#destroy(conversation, home?.conversations);
    conversation.turns.pass();
    if (!home) return;
    // What ends later, or on behalf of others, sees its session but not this request.
    this.#host.runOutside(() => home.session.run(() => this.#rest(conversation, home.conversations)));
    home.session.release();
  }

  #rest(conversation: ConversationState, conversations: SessionConversations): void {
    if (conversation.id !== undefined && conversation.turns.idle) {
      conversation.expireLater(() => void this.#destroy(conversation, conversations));
    }
    for (const oldest of conversations.begun.values()) {
      if (conversations.begun.size <= this.limits.maxPerSession) return;
      if (oldest.turns.idle) void this.#destroy(oldest, conversations);
    }
  }

  /** Destroys the beans, once, inside the conversation so that hooks reach their neighbours. Failures go to `onError`. */
  #destroy(conversation: ConversationState, conversations?: SessionConversations): Promise<void> {
    conversation.unlist();
    const end = async (): Promise<void> => {
      try {
        if (conversation.store) await this.#visit.run({ conversation }, () => conversation.store!.end());
      } catch (error) {
        this.#host.reportError(error);
      }
      this.#homeless.delete(conversation);
      conversations?.unfinished.delete(conversation);
    };
    return (conversation.destroyed ??= end());
  }
}
