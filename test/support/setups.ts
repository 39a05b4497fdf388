// The projects in test/slow/setups, each installed from the packed package as a user would.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileShownIn } from './manual.js';
import { pack, Project, root } from './packed.js';

/** What shared/app.ts prints. */
export const APP_OUTPUT = [
  'open',
  'calling finish',
  'mail from shop to a@example.com',
  '1970-01-01T00:00:00.000Z',
  'stamps 20000',
  'sent 1',
];

export const linesOf = (printed: string) => printed.trim().split('\n');

/** The text of a file of settings in the manual, so that the tests run what readers are given. */
export const documented = (file: string) => fileShownIn('docs/getting-started.md', file);

/** Copies a project, with the `shared` programs that it uses, and installs its package.json and the packed package. */
export async function installSetup(folder: string, ...shared: string[]): Promise<Project> {
  const project = new Project();
  const filter = (path: string) => !/(node_modules|\.next)$/.test(path);
  cpSync(join(root, folder), project.dir, { recursive: true, filter });
  for (const file of shared) cpSync(join(root, 'test/slow/setups/shared', file), join(project.dir, file));
  await project.install(await pack());
  return project;
}

/** Checks a server that runs shared/server.ts: requests that overlap keep their own beans, which end with the body. */
export async function assertRequestScope(url: string): Promise<void> {
  const bodyOf = async (path: string) => (await fetch(url + path)).text();
  const responses = [await fetch(`${url}/stream?name=Ada`), await fetch(`${url}/stream?name=Grace`)];
  assert.equal(await bodyOf('/ended'), '');
  await bodyOf('/finish');
  assert.deepEqual(await Promise.all(responses.map((response) => response.text())), [
    'Ada begins, Ada ends',
    'Grace begins, Grace ends',
  ]);
  await eventually(async () => assert.equal(await bodyOf('/ended'), 'Ada,Grace'));
}

/** Repeats a check until it passes, for a minute at most. */
export async function eventually<T>(check: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + 60_000;
  while (true) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }
}
