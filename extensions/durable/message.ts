import type { EventType, EventTypes } from './event-types.js';
import { decode } from './payload.js';

/** The version of `Message`. Releases read every earlier one: test/fixtures/durable has samples. */
export const FORMAT = 1;

/** An event as a queue and the outbox hold it. */
export interface Message {
  readonly format: number;
  readonly id: string;
  /** The name and the version in its `DurableEvent`. */
  readonly event: string;
  readonly version: number;
  /** In milliseconds since 1970. */
  readonly firedAt: number;
  /** Its own fields, in devalue's notation. */
  readonly fields: string;
  /** The name of each qualifier, and its value in devalue's notation. Absent for an event with just `Default`. */
  readonly qualifiers?: readonly (readonly [name: string, value: string])[];
}

/** The event is for a later release of the application, or of Sinter. */
export class NotUnderstood extends Error {}

/** No further try could read the event. */
export class Unreadable extends Error {}

export function readMessage(data: unknown): Message {
  const message = Object(data) as Message;
  if (message.format > FORMAT) throw new NotUnderstood(`it is stored in format ${message.format}, from a later Sinter`);
  const isWhole =
    message.format === FORMAT &&
    [message.id, message.event, message.fields].every((text) => typeof text === 'string') &&
    [message.version, message.firedAt].every(Number.isInteger);
  if (isWhole) return message;
  throw new Unreadable('What is stored is not an event of Sinter.');
}

/** The class that can revive the message. */
export function typeOf({ event, version }: Message, types: EventTypes): EventType {
  const type = types.named(event);
  if (!type)
    throw new NotUnderstood(
      `no class here is @DurableEvent('${event}'). If there is one, list it in durable({ events })`,
    );
  if (version > type.version)
    throw new NotUnderstood(`it is version ${version} of "${event}", and ${type.class.name} is at ${type.version}`);
  return type;
}

/** An instance of the class with the stored fields. Neither its constructor nor a setter runs. */
export function revive(message: Message, type: EventType): object {
  const fields = upgrade(readFields(message), message.version, type);
  return Object.setPrototypeOf({ ...fields }, type.class.prototype as object) as object;
}

export function readFields({ fields }: Message): Record<string, unknown> {
  try {
    const decoded = decode(fields);
    if (typeof decoded !== 'object' || decoded === null) throw new TypeError('They are not an object.');
    return decoded as Record<string, unknown>;
  } catch (cause) {
    throw new Unreadable('The stored fields of the event are damaged.', { cause });
  }
}

function upgrade(fields: Record<string, unknown>, version: number, type: EventType): object {
  if (version === type.version) return fields;
  const subject = `@DurableEvent('${type.name}') is at version ${type.version}`;
  if (!type.upgrade) throw new Unreadable(`${subject}, and has no "upgrade" for this event of version ${version}.`);
  const upgraded: unknown = type.upgrade(fields, version);
  if (typeof upgraded === 'object' && upgraded !== null && !('then' in upgraded)) return upgraded;
  throw new Unreadable(
    `${subject}, and its "upgrade" must return the fields for version ${version}, without a promise.`,
  );
}
