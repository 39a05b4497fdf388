import assert from 'node:assert/strict';
import { test } from 'uvu';
import { APP_OUTPUT, documented, installSetup, linesOf } from '../../support/setups.js';

const project = await installSetup('test/slow/setups/webpack', 'app.ts');
project.write({ 'webpack.config.js': documented('webpack.config.js'), 'tsconfig.json': documented('tsconfig.json') });

async function bundleAndRun(entry: string, target: string) {
  const flags = ['--mode', 'production', '--target', target, '--no-performance', '--fail-on-warnings'];
  await project.succeed(project.bin('webpack'), ['--entry', entry, ...flags]);
  project.write({ 'dist/package.json': '{ "type": "commonjs" }' });
  return linesOf(await project.succeed(process.execPath, ['dist/main.js']));
}

for (const target of ['node', 'web']) {
  test(`webpack for the target "${target}", without a warning`, async () => {
    assert.deepEqual(await bundleAndRun('./app.ts', target), APP_OUTPUT);
  });
}

test('require and import get one copy', async () => {
  assert.deepEqual(await bundleAndRun('./mixed.cjs', 'node'), ['true']);
});

test.run();
