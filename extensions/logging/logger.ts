import { token } from 'sinter';

/** Writes one entry: a message with `%s`-style arguments, or an error or other object followed by a message. */
export interface LogMethod {
  (message: string, ...args: unknown[]): void;
  (details: object, message?: string): void;
}

/** What a bean logs with. `console` and pino's loggers both fit. */
export interface Logger {
  readonly debug: LogMethod;
  readonly info: LogMethod;
  readonly warn: LogMethod;
  readonly error: LogMethod;
}

/** Inject this for a logger named after the class that it lands in. */
export const Logger = token<Logger>('Logger');
