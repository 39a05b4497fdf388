import { scope, SinterError, token } from 'sinter';

/** One instance for each conversation, handed out as a proxy. A conversation lasts one request unless it is begun. */
export const ConversationScoped = scope('ConversationScoped', { normal: true, inherited: true, requires: 'http' });

/** The conversation of the current request. */
export interface Conversation {
  /** What later requests must present, or `undefined` if the conversation ends with this request. */
  readonly id: string | undefined;
  /** Milliseconds without a request after which a begun conversation ends. It starts as `conversationTimeout`. */
  timeout: number;
  /** Keeps the conversation for later requests of this session, and gives its id. The default id is random. */
  begin(id?: string): string;
  /** Lets a begun conversation end with this request. */
  end(): void;
}

/** Injects the conversation of whichever request uses it. */
export const Conversation = token<Conversation>('Conversation');

/** The request presented an id that its session does not have. */
export class NonexistentConversationError extends SinterError {
  override readonly name: string = 'NonexistentConversationError';
  readonly code = 'NONEXISTENT_CONVERSATION';
  /** Express, Connect, Fastify and Koa answer with it. */
  readonly status = 404;

  constructor() {
    super("The request's session has no conversation with its id: that has ended, timed out or never belonged to it.");
  }
}

/** Another request held the conversation for longer than this one could wait. */
export class BusyConversationError extends SinterError {
  override readonly name: string = 'BusyConversationError';
  readonly code = 'BUSY_CONVERSATION';
  /** Express, Connect, Fastify and Koa answer with it. */
  readonly status = 409;

  constructor(waited: number) {
    super(`Another request still held the conversation after the ${waited} ms that conversationBusyTimeout allows.`);
  }
}
