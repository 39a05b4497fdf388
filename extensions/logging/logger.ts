import { token } from 'sinter';

/** Writes one entry: a message with `%s`-style arguments, or an error or other object followed by a message. */
export interface LogMethod {
  /** Logs a message, with whatever follows it. */
  (message: string, ...args: unknown[]): void;
  /** Logs an object or an error, and perhaps a message, in pino's order. */
  (details: object, message?: string): void;
}

/** What a bean logs with. `console` and pino's loggers both fit. */
export interface Logger {
  /** For details that only help to find a fault. */
  readonly debug: LogMethod;
  /** For the ordinary course of things. */
  readonly info: LogMethod;
  /** For what is odd, but works. */
  readonly warn: LogMethod;
  /** For what has failed. */
  readonly error: LogMethod;
}

/** Inject this for a logger named after the class that it lands in. */
export const Logger = token<Logger>('Logger');
