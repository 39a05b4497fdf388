// Node's stream code keeps the destination that it was given, and calls it later from the context of whoever wrote
// to the source. These functions turn a pipe that was laid to a proxy into one to the instance behind it.

export type Listener = (...args: unknown[]) => unknown;

/** The members of Node's emitters and streams that are used here. The core cannot import Node's modules. */
export interface Stream {
  on(event: string, listener: Listener): unknown;
  once(event: string, listener: Listener): unknown;
  removeListener(event: string, listener: Listener): unknown;
  listeners(event: string): Listener[];
  rawListeners(event: string): Listener[];
  pipe(destination: object, options: { end: boolean }): unknown;
  unpipe?: (destination?: object) => unknown;
  readonly _readableState?: { readonly pipes?: unknown; readonly endEmitted?: boolean };
}

/** A pipe at the moment when it announces itself, which is its last step. */
export interface NewPipe {
  readonly source: Stream;
  readonly proxy: object;
  readonly instance: Stream;
  /** Calls the listener, and says whether that would have ended the destination. */
  wouldEnd(listener: Listener): boolean;
}

/** Puts a function in the place of an object's method, unseen by `Object.keys`. */
export function surround(target: object, key: string, around: (proceed: Listener, args: unknown[]) => unknown): void {
  const original = Reflect.get(target, key) as Listener | undefined;
  if (typeof original !== 'function') return;
  const proceed: Listener = (...args) => original.apply(target, args);
  const value: Listener = (...args) => around(proceed, args);
  Reflect.defineProperty(target, key, { value, writable: true, configurable: true });
}

/** Lays the pipe anew. Gives its option `end`, or `undefined` if the source is of a kind whose pipes can't be undone. */
export function repipe(pipe: NewPipe): boolean | undefined {
  const { source, proxy, instance } = pipe;
  const readable = [source._readableState?.pipes].flat().includes(proxy);
  const end = readable ? undoReadablePipe(pipe) : undoLegacyPipe(pipe);
  // A subclass's own `pipe` has run already, and may do more than lay the pipe.
  if (end !== undefined) basePrototype(source, readable ? 'unpipe' : 'pipe').pipe.call(source, instance, { end });
  return end;
}

/** The option `end` shows only in what the source's newest listener for 'end' does. */
function undoReadablePipe(pipe: NewPipe): boolean {
  const end = pipe.wouldEnd(pipe.source.listeners('end').at(-1)!);
  if (end) pipe.source.unpipe!(pipe.proxy);
  return end;
}

/** `Stream.prototype.pipe` has no `unpipe`, but its last act is to give both ends a listener that cleans up. */
function undoLegacyPipe({ source, instance }: NewPipe): boolean | undefined {
  const listeners = source.listeners?.('end') ?? [];
  const cleanUp = listeners.at(-1);
  if (!cleanUp || cleanUp !== instance.listeners('close').at(-1)) return undefined;
  cleanUp();
  return listeners.length - source.listeners('end').length > 1;
}

function basePrototype(source: Stream, member: string): Stream {
  let base = source;
  for (let holder: object | null = source; holder; holder = Object.getPrototypeOf(holder) as object | null) {
    if (Object.hasOwn(holder, member)) base = holder as Stream;
  }
  return base;
}

const ENDINGS = ['end', 'close', 'error'] as const;

/**
 * `pipeline()` pipes without `end`, listens to the source in order to end the destination itself, and lastly listens
 * for the destination's errors. Call this after such a pipe, and its result with that last listener.
 */
export function expectPipeline(source: Stream, atHome: (work: () => unknown) => unknown): (onError: Listener) => void {
  const before = new Set(ENDINGS.flatMap((event) => source.rawListeners(event)));
  return (onError) => {
    const added = ENDINGS.map((event) => source.rawListeners(event).filter((listener) => !before.has(listener)));
    if (added.some((listeners) => listeners.length === 0)) return;
    ENDINGS.forEach((event, index) => {
      for (const listener of added[index]!) {
        const bound: Listener = (...args) => atHome(() => listener.apply(source, args));
        source.removeListener(event, listener);
        // With `listener`, the emitter finds it when the original is to be removed.
        source.on(event, Object.assign(bound, { listener }));
      }
    });
    tearDownAtHome(source, (error) => atHome(() => onError(error)));
  };
}

/**
 * A failed pipeline destroys its streams in order, from wherever the failure came. Told of the failure again while
 * it destroys this source, it goes on to the destination at once, in the context that tells it.
 */
function tearDownAtHome(source: Stream, fail: (error: unknown) => void): void {
  let over = false;
  source.once('end', () => (over = true));
  surround(source, 'destroy', (destroy, args) => {
    const result = destroy(...args);
    if (over) return result;
    over = true;
    fail(args[0] ?? Object.assign(new Error('Premature close'), { code: 'ERR_STREAM_PREMATURE_CLOSE' }));
    return result;
  });
}
