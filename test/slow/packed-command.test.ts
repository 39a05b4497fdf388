import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { installPacked } from '../support/packed.js';

const project = await installPacked();
const sinter = (...args) => project.run(project.bin('sinter'), args);

const typescript = `
  import { Bootstrap, Inject, Singleton } from 'sinter';
  @Singleton() class Ledger {}
  @Inject(Ledger) class Checkout { constructor(readonly ledger: Ledger) {} }
  export default (): Bootstrap => new Bootstrap().beanClasses(Checkout, Ledger);`;

project.write({
  'tsconfig.json': '{ "compilerOptions": { "target": "es2022" } }',
  'app.ts': typescript,
  'app.cts': typescript,
  'commonjs/package.json': '{}',
  'commonjs/app.ts': typescript,
  'app.cjs': `const { Bootstrap } = require('sinter'); module.exports = new Bootstrap().beanClasses(class Ledger {});`,
  'broken.js': `
    import { annotate, Bootstrap, Inject, token } from 'sinter';
    export default new Bootstrap().beanClasses(annotate(class Checkout {}, [Inject(token('Ledger'))]));`,
});

test('the installed command checks ES modules and CommonJS', async () => {
  assert.equal((await sinter('check', 'app.cjs')).stdout, 'No problems: 1 bean, 0 observers\n');
  const { status, stdout } = await sinter('check', 'broken.js', '--json');
  assert.deepEqual([status, JSON.parse(stdout).problems[0].code], [1, 'UNSATISFIED']);
});

test('the package holds the page that a report needs, with the licences of its libraries', async () => {
  assert.equal((await sinter('report', 'app.cjs')).status, 0);
  const html = readFileSync(join(project.dir, 'sinter-report.html'), 'utf8');
  for (const part of ['"Ledger"', '.sidebar', '/*! preact', '/*! @dagrejs/dagre']) assert.ok(html.includes(part), part);
});

test('TypeScript needs tsx, and loads once that is installed', async () => {
  const without = await sinter('check', 'app.ts');
  assert.equal(without.status, 2);
  assert.match(without.stderr, /needs tsx, which is not installed/);
  await project.install('tsx');
  for (const file of ['app.ts', 'app.cts', 'commonjs/app.ts']) {
    assert.deepEqual(await sinter('check', file), {
      status: 0,
      stdout: 'No problems: 2 beans, 0 observers\n',
      stderr: '',
    });
  }
});

test.run();
