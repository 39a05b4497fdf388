import type { MemberName } from 'sinter/spi';

/**
 * What source text shows of a method whose function is not `async`. A decorator that wraps a method hides its `async`
 * from reflection, but not from the text of its class. Where the text shows nothing, the method's result decides.
 */
export interface MethodSource {
  /** Whether it certainly returns neither a promise nor an async generator. */
  readonly synchronous: boolean;
  /** Whether it is the function that the class declares, and returns the result of no call. */
  readonly returnsNoCall: boolean;
  /** Whether a wrapper has replaced a method that the class declares `async`. */
  readonly wrapsAsync: boolean;
  /** Whether it is an async generator method, or has replaced one. */
  readonly generates: boolean;
}

type Members = Record<MemberName, unknown>;

export function readMethodSource(type: { readonly prototype: unknown }, name: MemberName): MethodSource {
  let owner = type.prototype as Members | null;
  while (owner && !Object.hasOwn(owner, name)) owner = Object.getPrototypeOf(owner) as Members | null;
  const method = owner?.[name];
  const text = sourceOf(method);
  const classText = sourceOf(owner?.constructor);
  const original = text !== '' && classText.includes(text);
  const declared = original
    ? undefined
    : [...classText.matchAll(/\basync\b\s*(\*?)\s*([\p{ID_Continue}$]+)\s*\(/gu)].find((match) => match[2] === name);

  const kind = Object.prototype.toString.call(method);
  const generates = kind === '[object AsyncGeneratorFunction]' || declared?.[1] === '*';
  const synchronous = kind === '[object GeneratorFunction]' || (original && !generates && !/\breturn\b/.test(text));
  return {
    synchronous,
    returnsNoCall: synchronous || (original && !generates && !/\breturn\b[^]*[(`]/.test(text)),
    wrapsAsync: declared?.[1] === '',
    generates,
  };
}

function sourceOf(value: unknown): string {
  return typeof value === 'function' ? Function.prototype.toString.call(value) : '';
}
