// What `initializeSync()` does where `initialize()` would wait.
import type { Mention } from '../../errors/mention.js';
import type { ProblemCode, Problems } from '../../errors/problem.js';
import type { Runtime } from '../../runtime/container/runtime.js';
import { ignore } from '../../runtime/later.js';

/**
 * Makes a problem of work that is asynchronous. `pending` is its promise, if it has begun. The result never settles,
 * so the steps that would have followed the work never run.
 */
export function refuseToWait(
  boot: { readonly problems: Problems; readonly runtime: Runtime },
  code: ProblemCode,
  work: string,
  pending?: unknown,
  where?: Mention,
): Promise<never> {
  const instead = code === 'SCAN' ? 'import the files and pass them to modules()' : 'make it synchronous';
  boot.problems.add(code, `${work} is asynchronous, and initializeSync() cannot wait for it`, {
    where,
    fix: `use await initialize(), or ${instead}`,
  });
  boot.runtime.lifetimes.leaveRunning(pending);
  return new Promise(ignore);
}
