/** An array that takes about this many bytes of the heap. A Buffer would lie outside it. */
export function ballast(bytes) {
  return Array(Math.ceil(bytes / 8)).fill(0.5);
}
