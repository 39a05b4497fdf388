import type { Locate } from './place.js';

/** A line of a message that is about something in the source. A report adds the place to it. */
export interface Mention {
  readonly text: string;
  /** The name of that thing. */
  readonly subject: string;
  readonly locate: Locate;
  /** The bean, injection point or class, if it is one. */
  readonly about?: object;
}

/** Knows classes and extensions by name, and so can place those that a message names in passing. */
export interface Directory {
  mentionedIn(text: string): Mention[];
}

export function mention(subject: string, locate: Locate, about?: object): Mention {
  return { text: subject, subject, locate, about };
}
