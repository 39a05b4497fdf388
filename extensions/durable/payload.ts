import { DevalueError, parse, stringify } from 'devalue';
import { messageOf } from './reporting.js';

/** Stands in for a value that devalue would accept but not bring back, so that devalue refuses it with its path. */
class Refused {
  constructor(readonly value: object) {}
}

/** devalue alone would bring a Buffer back as a Uint8Array, and an instance of a subclass of Date as a Date. */
const REDUCERS = {
  Buffer: (value: unknown): unknown => Buffer.isBuffer(value) && [value.toString('base64')],
  Refused: (value: unknown): unknown => extendsBuiltIn(value) && new Refused(value),
};
const REVIVERS = { Buffer: ([text]: [string]): Buffer => Buffer.from(text, 'base64') };

export function encode(value: unknown): string {
  return stringify(value, REDUCERS);
}

/** Makes only plain data and built-in types. */
export function decode(text: string): unknown {
  return parse(text, REVIVERS);
}

/** The event's own fields as text. Throws an error that names the field if one cannot be stored, or is too large. */
export function encodeFields(event: object, className: string, maxSize: number): string {
  const fields = { ...event };
  let text: string;
  try {
    text = encode(fields);
  } catch (cause) {
    if (!(cause instanceof DevalueError))
      throw new TypeError(`${className} cannot be stored: ${messageOf(cause)}`, { cause });
    throw new TypeError(
      `${className}${cause.path} cannot be stored: it ${describe(cause.value)}. ` +
        'A durable event can hold primitives, plain objects, arrays, dates, maps, sets and binary data.',
    );
  }
  const size = Buffer.byteLength(text);
  if (size <= maxSize) return text;
  const [largest] = Object.entries(fields)
    .map(([name, value]) => ({ name, size: Buffer.byteLength(encode(value)) }))
    .sort((a, b) => b.size - a.size);
  const culprit = largest ? `, ${largest.size} of them in ${className}.${largest.name}` : '';
  throw new RangeError(
    `${className} cannot be stored: it takes ${size} bytes${culprit}, and the limit is ${maxSize}. ` +
      'Send a reference to the data, or raise "maxSize" in durable().',
  );
}

/** It goes by names, since the built-in classes of another realm, as under Jest, are other objects. */
function extendsBuiltIn(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  const tag = Object.prototype.toString.call(value);
  if (tag === '[object Object]') return false;
  const name = (Object.getPrototypeOf(value) as object | null)?.constructor?.name;
  return tag !== `[object ${name}]` && tag !== `[object Temporal.${name}]`;
}

function describe(value: unknown): string {
  if (value instanceof Refused) return describe(value.value);
  if (typeof value !== 'object' || value === null) return `is a ${typeof value}`;
  if ('then' in value) return 'is a promise';
  const name = (Object.getPrototypeOf(value) as object | null)?.constructor?.name;
  if (name !== undefined && name !== 'Object') return `is an instance of ${name || 'a class'}`;
  return Object.hasOwn(value, '__proto__') ? 'has the key __proto__' : 'has a symbol as a key';
}
