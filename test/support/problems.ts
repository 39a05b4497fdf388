import assert from 'node:assert/strict';
import { Bootstrap, DeploymentError } from 'sinter';
import type { Container } from 'sinter';

type Classes = Parameters<Bootstrap['beanClasses']>;
type Problems = DeploymentError['problems'];

/** A bootstrap of these classes, to configure further. */
export function beans(...classes: Classes): Bootstrap {
  return new Bootstrap().beanClasses(...classes);
}

/** A running container of these classes. Close it, best with `await using`. */
export function boot(...classes: Classes): Promise<Container> {
  return beans(...classes).initialize();
}

/** What the promise rejects with. Fails if it resolves. */
export async function rejection(promise: Promise<unknown>): Promise<any> {
  try {
    await promise;
  } catch (error) {
    return error;
  }
  return assert.fail('expected a rejection, but the promise resolved');
}

/** What the function throws. Fails if it returns. */
export function thrown(action: () => unknown): any {
  try {
    action();
  } catch (error) {
    return error;
  }
  return assert.fail('expected an error, but the function returned');
}

/** The problems that stop this bootstrap. Fails if it starts, or fails in another way. */
export async function problemsOf(bootstrap: Bootstrap): Promise<Problems> {
  const error = await rejection(bootstrap.initialize().then((container) => container.close()));
  if (!(error instanceof DeploymentError)) throw error;
  return error.problems;
}

/** The one problem that stops this bootstrap. Its message must match every pattern. */
export async function onlyProblem(bootstrap: Bootstrap, ...patterns: RegExp[]): Promise<Problems[number]> {
  const problems = await problemsOf(bootstrap);
  const report = problems.map(({ message }) => message).join('\n\n');
  assert.equal(problems.length, 1, `expected one problem, but found:\n${report}`);
  for (const pattern of patterns) assert.match(report, pattern);
  return problems[0]!;
}
