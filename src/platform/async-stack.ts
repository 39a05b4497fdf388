/**
 * Whether the function named `caller` is on the stack, or waits for the calling code through a chain of promises. V8 records such chains
 * for its stack traces, so this costs nothing until it is asked, unlike an `AsyncVariable`.
 */
export function isAwaitedBy(caller: string): boolean {
  const limited = Error as { stackTraceLimit?: number };
  const limit = limited.stackTraceLimit;
  limited.stackTraceLimit = Infinity;
  const { stack = '' } = new Error();
  limited.stackTraceLimit = limit;
  return stack.includes(caller);
}
