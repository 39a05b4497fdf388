import { InjectionPoint } from 'sinter';
import { AfterBeanDiscovery, checkOptionNames, defineExtension, type Extension } from 'sinter/spi';
import { consoleLogger, LEVELS, type LogLevel } from './console-logger.js';
import { Logger } from './logger.js';
import { keepingArguments } from './pino.js';

export type { LogLevel } from './console-logger.js';
export { Logger, type LogMethod } from './logger.js';

/** The options of `logging`. */
export interface LoggingOptions {
  /** Makes the logger for a class of this name, as in `(name) => pino.child({ name })`. Default: a console logger. */
  readonly create?: (name: string) => Logger;
  /** The threshold of the console logger. Default: `'info'`. */
  readonly level?: LogLevel;
}

/** Later than `defaults()`, so that a default `Logger` counts only if it survived. */
const AFTER_DEFAULTS = 1_000_100;

/** Adds a `Logger` named after the class that it is injected into, unless another bean supplies `Logger`. */
export function logging(options: LoggingOptions = {}): Extension {
  checkOptionNames(options, ['level', 'create'], 'logging()');
  const { level = 'info', create = (name: string): Logger => consoleLogger(name, level) } = options;
  if (!LEVELS.includes(level)) throw new TypeError(`logging(): "${level}" is no level. Use ${LEVELS.join(', ')}.`);
  if (typeof create !== 'function') {
    throw new TypeError('logging(): `create` must be a function, such as (name) => root.child({ name }).');
  }
  if (options.create && options.level) {
    throw new TypeError('logging(): `level` is for the console logger. With `create`, set it on your own logger.');
  }

  return defineExtension('logging', (on) => {
    on(
      AfterBeanDiscovery,
      (event, manager) => {
        if (manager.getBeans(Logger).length > 0) return;
        event
          .addBean()
          .addType(Logger)
          .produceWith([InjectionPoint], (point) => keepingArguments(create(loggerName(point))));
      },
      { priority: AFTER_DEFAULTS },
    );
  });
}

function loggerName(point: InjectionPoint | undefined): string {
  const owner = point?.bean?.beanClass;
  return (owner !== Object && owner?.name) || 'app';
}
