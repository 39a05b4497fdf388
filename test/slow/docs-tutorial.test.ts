// Follows docs/tutorial.md from an empty folder, as a reader does. CONTRIBUTING.md explains the words on its blocks.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { blocksOf, tokensOf } from '../support/manual.js';
import { pack, Project } from '../support/packed.js';
import manifest from '../../package.json' with { type: 'json' };

const PAGE = 'docs/tutorial.md';
const env = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' };
const tarball = await pack();
const project = new Project();
rmSync(join(project.dir, 'package.json'));

async function run(commands: string, expectedStatus: number): Promise<string> {
  const script = commands.replace(`/path/to/sinter-${manifest.version}.tgz`, JSON.stringify(tarball));
  const { status, stdout, stderr } = await project.run('sh', ['-ec', script], { env });
  assert.equal(status, expectedStatus, `${commands}\n${stdout}${stderr}`);
  return stdout;
}

/** Starts the server on a free port, opens the page's link to it, and presses Ctrl-C. Gives the response. */
async function visit(command: string): Promise<string> {
  const link = tokensOf(PAGE).find((token) => token.type === 'link' && token.href.startsWith('http://127.0.0.1'));
  assert.ok(link?.type === 'link');
  const { pathname, search } = new URL(link.href);
  const { child, outcome } = project.start('sh', ['-c', command], { env: { ...env, PORT: '0' }, detached: true });
  const ended = outcome.then(({ stderr }) => [`the server ended: ${stderr}`]);
  const [printed] = await Promise.race([once(child.stdout, 'data'), ended]);
  try {
    assert.match(printed, /^listening at http:\/\/127\.0\.0\.1:\d+\n$/);
    return await (await fetch(printed.trim().split(' ').at(-1) + pathname + search)).text();
  } finally {
    if (child.exitCode === null) process.kill(-child.pid!, 'SIGINT');
    await outcome;
  }
}

test('the tutorial leads from an empty folder to a tested service', async () => {
  let result = '';
  for (const { language, words, file, text } of blocksOf(PAGE)) {
    if (file) project.write({ [file]: `${text}\n` });
    else if (language !== 'sh') assert.equal(result.trim(), text.trim());
    else if (words.includes('serves')) result = await visit(text);
    else result = await run(text, words.includes('fails') ? 1 : 0);
  }
  assert.match(result, /\bpass 2\b/);
});

test.run();
