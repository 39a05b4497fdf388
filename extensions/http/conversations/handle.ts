import { IllegalStateError } from 'sinter';
import { checkDuration } from '../options.js';
import type { ConversationContext } from './context.js';
import type { Conversation } from './conversation.js';

/** The injectable `Conversation`. One object serves every request. */
export class ConversationHandle implements Conversation {
  readonly #context: ConversationContext;

  constructor(context: ConversationContext) {
    this.#context = context;
  }

  get id(): string | undefined {
    return this.#context.conversation.id;
  }

  get timeout(): number {
    return this.#context.conversation.timeout;
  }

  set timeout(milliseconds: number) {
    checkDuration(milliseconds, 'Conversation.timeout');
    this.#context.conversation.timeout = milliseconds;
  }

  begin(id: string = crypto.randomUUID()): string {
    if (typeof id !== 'string' || id === '') throw new TypeError('begin() takes a non-empty string, or no id at all.');
    this.#context.begin(id);
    return id;
  }

  end(): void {
    const { conversation } = this.#context;
    if (conversation.id === undefined) {
      throw new IllegalStateError(
        'The conversation has not been begun, or has been ended. Call end() only if it has an id.',
      );
    }
    conversation.unlist();
  }
}
