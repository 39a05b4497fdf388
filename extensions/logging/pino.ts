import type { Logger } from './logger.js';

type Method = (...args: unknown[]) => unknown;

const LEVEL_METHODS: readonly unknown[] = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'];

/** pino drops the arguments that the message has no placeholder for. Other loggers are given back as they are. */
export function keepingArguments(logger: Logger): Logger {
  if (!(Symbol.for('pino.serializers') in Object(logger))) return logger;
  // Methods are read for each call, since pino replaces them when its level changes.
  return new Proxy(logger, {
    get(target, key): unknown {
      const member = Reflect.get(target, key) as Method;
      if (key === 'child') return (...args: unknown[]) => keepingArguments(member.apply(target, args) as Logger);
      // Under the option hooks.logMethod the application arranges the arguments itself.
      if (!LEVEL_METHODS.includes(key) || typeof member !== 'function' || member.name === 'hookWrappedLog')
        return member;
      return (...args: unknown[]) => member.apply(target, rearrange(args));
    },
    set: (target, key, value) => Reflect.set(target, key, value),
  });
}

function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

function isRecord(value: unknown): value is object {
  return Object.prototype.toString.call(value) === '[object Object]' && !isError(value);
}

/** An instance of a class may be a request, which pino serializes only as long as it is not merged with anything. */
function mayLead(value: unknown): boolean {
  return (
    isError(value) || (isRecord(value) && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype))
  );
}

/** The first error becomes `err`. Spare objects become fields, where `redact` finds them, and the rest joins the message. */
function rearrange(args: unknown[]): unknown[] {
  const leading = typeof args[1] === 'string' && mayLead(args[0]) ? args.slice(0, 1) : [];
  const [message, ...values] = args.slice(leading.length);
  if (typeof message !== 'string' || values.length === 0) return args;
  const placeholders = message.replaceAll('%%', '').match(/%[sdifjoO]/g)?.length ?? 0;
  const hasOwnErr = isRecord(leading[0]) && 'err' in leading[0];
  const err = hasOwnErr ? undefined : [...leading, ...values].find(isError);
  const spare = [...leading, ...values.slice(placeholders)].filter((value) => !err || value !== err);
  const records = spare.filter(isRecord);
  const appended = spare.filter((value) => !isRecord(value));
  const text = [
    message + appended.map((value) => (typeof value === 'object' && !isError(value) ? ' %o' : ' %s')).join(''),
    ...values.slice(0, placeholders),
    ...appended.map((value) => (isError(value) ? (value.stack ?? value) : value)),
  ];
  if (records.length === 0 && !err) return text;
  // Given by itself, an error gets pino's own key, and a request or response its serializer.
  if (records.length === 0 && err instanceof Error) return [err, ...text];
  if (records.length === 1 && !err) return [records[0], ...text];
  return [Object.assign({}, ...records, err && { err }), ...text];
}
