import type { Logger, LogMethod } from './logger.js';

/** The least severe entries that the console logger still prints. */
export type LogLevel = 'debug' | 'info' | 'warn' | 'error' | 'silent';

/** In order of severity. */
export const LEVELS: readonly LogLevel[] = ['debug', 'info', 'warn', 'error', 'silent'];

/** A logger that prints `LEVEL [name] message` through the console method of the same level. */
export function consoleLogger(name: string, threshold: LogLevel): Logger {
  const method = (level: keyof Logger): LogMethod => {
    if (LEVELS.indexOf(level) < LEVELS.indexOf(threshold)) return () => {};
    const prefix = `${level.toUpperCase()} [${name}]`;
    return (first: string | object, ...rest: unknown[]) => {
      if (typeof first !== 'string') console[level]('%s', prefix, ...rest, first);
      else if (rest.length === 0) console[level]('%s %s', prefix, first);
      else console[level](`%s ${first}`, prefix, ...rest);
    };
  };
  return { debug: method('debug'), info: method('info'), warn: method('warn'), error: method('error') };
}
