import { collectGarbage } from './gate.js';

/** Those whose object cannot be collected. A compiler job can hold one for long on a busy machine, but a leak stays. */
export async function survivors<T>(items: T[], referenceOf: (item: T) => WeakRef<object>): Promise<T[]> {
  for (let round = 0; round < 20 && items.length > 0; round++) {
    await collectGarbage();
    items = items.filter((item) => referenceOf(item).deref());
  }
  return items;
}
