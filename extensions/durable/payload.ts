import { DevalueError, parse, stringify } from 'devalue';
import { messageOf } from './reporting.js';

/** devalue alone would bring a Buffer back as a Uint8Array. */
const REDUCERS = { Buffer: (value: unknown): unknown => Buffer.isBuffer(value) && [value.toString('base64')] };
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

function describe(value: unknown): string {
  if (typeof value !== 'object' || value === null) return `is a ${typeof value}`;
  if ('then' in value) return 'is a promise';
  const name = (Object.getPrototypeOf(value) as object | null)?.constructor?.name;
  if (name !== undefined && name !== 'Object') return `is an instance of ${name || 'a class'}`;
  return Object.hasOwn(value, '__proto__') ? 'has the key __proto__' : 'has a symbol as a key';
}
