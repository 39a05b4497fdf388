import type { Container } from 'sinter';

type Reader = ReadableStreamDefaultReader<Uint8Array>;
type Read = ReturnType<Reader['read']>;

/** What a body needs of the request context that it belongs to. */
export interface BodyContext {
  readonly bind: Container['bind'];
  /** Resolves once the context has ended. */
  closed(): Promise<void>;
}

/** A response to send in the place of the handler's. */
export interface Followed {
  readonly response: Response;
  /** Resolves when the body has ended, failed or been cancelled. It is absent if the body is whole already. */
  readonly streamed?: Promise<void>;
}

/** Finds out when a response's body is done with its request. */
export async function followBody(request: Request, response: Response, context: BodyContext): Promise<Followed> {
  const untyped = !response.headers.has('content-type');
  // Bun adds the type of a text only as it sends it, and a copy made from bytes would be sent as a download.
  const original = untyped && 'Bun' in globalThis && !response.bodyUsed ? response.clone() : undefined;
  const { body } = response;
  if (typeof body?.getReader !== 'function' || body.locked) return { response };

  const reader = body.getReader() as Reader;
  // One after the other, since workerd refuses a read while another is pending.
  const first = reader.read();
  const reads = [first, first.then(() => reader.read())];
  const whole = await wholeBody(reads);
  if (whole) return { response: original ?? new Response(whole, response) };
  original?.body?.cancel().catch(() => {});
  if (request.method === 'HEAD') {
    // Servers drop the body of such an answer without cancelling it.
    await reader.cancel().catch(() => {});
    return { response: new Response(null, response) };
  }
  const { stream, streamed } = relay(reader, reads, request, context);
  return { response: new Response(stream, response), streamed };
}

/**
 * A `Response` does not say whether it was made from a stream. One that was not gives a single chunk and its end
 * without delay. It must stay whole, to keep its Content-Length and to hold no request open if nobody reads it.
 */
async function wholeBody(reads: readonly Read[]): Promise<Uint8Array | undefined> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined))));
  const [first, second] = (await Promise.race([Promise.all(reads), late]).catch(() => undefined)) ?? [];
  clearTimeout(timer);
  return second?.done ? (first?.value ?? new Uint8Array()) : undefined;
}

/** Passes a stream on, starting with the reads that were begun. Its source is pulled and cancelled inside the request. */
function relay(
  reader: Reader,
  reads: Read[],
  request: Request,
  context: BodyContext,
): { stream: ReadableStream<Uint8Array>; streamed: Promise<void> } {
  let signal: AbortSignal | undefined;
  let release!: () => void;
  const streamed = new Promise<void>((resolve) => (release = resolve));
  const finish = (): Promise<void> => {
    clearTimeout(unclaimed);
    signal?.removeEventListener('abort', abort);
    release();
    return context.closed();
  };
  let cancelled = false;
  const cancel = context.bind((reason: unknown) => {
    cancelled = true;
    return reader.cancel(reason).finally(finish);
  });
  const pull = context.bind(async (controller: ReadableStreamDefaultController<Uint8Array>) => {
    const chunk = await (reads.shift() ?? reader.read()).catch(async (error: unknown) => {
      await finish();
      throw error;
    });
    if (cancelled) return;
    if (!chunk.done) return controller.enqueue(chunk.value);
    await finish();
    if (!cancelled) controller.close();
  });

  let output!: ReadableStreamDefaultController<Uint8Array>;
  const stream = new ReadableStream<Uint8Array>(
    { start: (controller) => void (output = controller), pull, cancel },
    { highWaterMark: 0 },
  );
  function abort(): void {
    output.error(signal?.reason);
    cancel(signal?.reason).catch(() => {});
  }
  // A server need not take the answer to a client that has gone. One that takes it will cancel it, and Deno warns
  // whoever uses the signal.
  const unclaimed = setTimeout(() => {
    if (stream.locked) return;
    signal = request.signal;
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort);
  });
  return { stream, streamed };
}
