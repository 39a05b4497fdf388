import { collectGarbage } from './gate.js';

/** Whether the garbage collector can take the object, that is, nothing holds on to it. */
export async function collected(reference: WeakRef<object>): Promise<boolean> {
  await collectGarbage();
  return reference.deref() === undefined;
}
